import { Check } from 'lucide-react';
import { type ReactNode, useEffect, useRef } from 'react';
import type { AccountView } from '../../shared/contract/accounts.ts';
import { call } from '../api/call.ts';
import { useAction } from '../api/hooks.ts';
import { refOf } from '../api/wallet.ts';
import { useNavigation } from '../navigation/navigation.ts';
import { Button } from '../ui/button.tsx';
import { FailureNotice } from '../ui/notice.tsx';
import { useOpenPracticeAccount } from './practice.ts';

/** Leads to a first transfer. Its steps are read from the wallet, so it goes on after a restart or a reset. */
export function PracticeGuide({ account }: { account: AccountView | undefined }) {
  const { navigate } = useNavigation();
  const funded =
    account !== undefined &&
    (account.hidden.length > 0 || account.balances.some(({ amount }) => amount > 0n));
  const register = useAction(useOpenPracticeAccount());
  const faucet = useAction((account: AccountView) => call('accounts.faucet', { account: refOf(account) }));
  const pay = useAction(async (account: AccountView) => {
    const shop = await call('accounts.practiceShop', { chainRid: account.chain.rid });
    navigate('Send', { account, recipient: shop ?? undefined });
  });

  const asked = useRef(false);
  useEffect(() => {
    if (!account?.readAt || funded || asked.current) return;
    asked.current = true;
    faucet.run(account);
  }, [account, funded, faucet.run]);

  return (
    <section aria-label="Your first transfer" className="guide">
      <ol>
        <GuideStep title="Open an account" done={account !== undefined}>
          <Button variant="primary" isPending={register.pending} onPress={() => register.run()}>
            Open it
          </Button>
        </GuideStep>
        <GuideStep title="Get tokens" done={funded}>
          {account && (
            <Button variant="primary" isPending={faucet.pending} onPress={() => faucet.run(account)}>
              Get them
            </Button>
          )}
        </GuideStep>
        <GuideStep title="Make a transfer" done={false}>
          {funded && (
            <Button variant="primary" isPending={pay.pending} onPress={() => pay.run(account)}>
              Pay Practice shop
            </Button>
          )}
        </GuideStep>
      </ol>
      <FailureNotice failure={register.failure ?? faucet.failure ?? pay.failure} />
    </section>
  );
}

function GuideStep({ title, done, children }: { title: string; done: boolean; children: ReactNode }) {
  return (
    <li className={done ? 'done' : undefined}>
      <span className="step-mark">{done && <Check role="img" aria-label="Done" />}</span>
      <span className="grow">{title}</span>
      {!done && children}
    </li>
  );
}
