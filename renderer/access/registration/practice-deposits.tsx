import { Droplets, Waypoints } from 'lucide-react';
import type { AccountRef } from '../../../shared/contract/call.ts';
import type { SignerId } from '../../../shared/ids.ts';
import { call } from '../../api/call.ts';
import { useAction } from '../../api/hooks.ts';
import { useLatestApiQuery } from '../../api/use-latest-api-query.ts';
import { Button } from '../../ui/button.tsx';
import { FailureNotice } from '../../ui/notice.tsx';

/** On the sandbox's economy chain, these stand in for an exchange and for the bridge. */
export function PracticeDeposits({ account }: { account: AccountRef }) {
  const { data: practice } = useLatestApiQuery('registration.practice', { account });
  const exchange = useAction(() => call('accounts.faucet', { account }));
  const bridge = useAction((address: SignerId) =>
    call('accounts.practiceBridge', { chainRid: account.chainRid, address }),
  );
  if (!practice) return null;
  const { address } = practice;
  return (
    <>
      <div className="inline practice-deposits">
        <Button icon={Droplets} isPending={exchange.pending} onPress={() => exchange.run()}>
          Deposit from the faucet
        </Button>
        {address && (
          <Button icon={Waypoints} isPending={bridge.pending} onPress={() => bridge.run(address)}>
            Deposit through the practice bridge
          </Button>
        )}
      </div>
      <FailureNotice failure={exchange.failure ?? bridge.failure} />
    </>
  );
}
