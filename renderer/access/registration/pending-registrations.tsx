import '../access.css';
import { ArrowUpRight, CircleCheck } from 'lucide-react';
import { type Balance, formatBalance } from '../../../shared/assets.ts';
import type {
  DepositKind,
  PendingRegistration,
  RegistrationProgress,
} from '../../../shared/contract/registration.ts';
import { shortId } from '../../../shared/ids.ts';
import { visible } from '../../../shared/text.ts';
import { call } from '../../api/call.ts';
import { useAction, useApiQuery } from '../../api/hooks.ts';
import { useLatestApiQuery } from '../../api/use-latest-api-query.ts';
import { canSend } from '../../api/wallet.ts';
import { useNavigation } from '../../navigation/navigation.ts';
import { useReviewAction } from '../../review/use-review.ts';
import { Button } from '../../ui/button.tsx';
import { CopyableId, CopyButton } from '../../ui/id.tsx';
import { ChainBanner } from '../../ui/network.tsx';
import { FailureNotice } from '../../ui/notice.tsx';
import { DescriptionItem, DescriptionList, IconBadge, Row } from '../../ui/page.tsx';
import { Spinner } from '../../ui/progress.tsx';
import { restrictionInWords } from './methods.ts';
import { PracticeDeposits } from './practice-deposits.tsx';

const STATUS_TEXTS: Record<RegistrationProgress['state'], [title: string, next: string]> = {
  'needs deposit': ['Waiting for the deposit', 'Latchkey watches for it, also after a restart.'],
  'needs operator': ['Waiting for the chain’s operator', 'Pass this request on. It holds no secret.'],
  'needs server': ['Waiting for the auth server', 'The account appears here once the server has opened it.'],
  deposited: ['The deposit has arrived', 'Sign once to open the account and claim it.'],
  'needs login': ['The account is open', 'Sign once to add the login that you asked for.'],
  done: ['The account is open', 'It appears here in a moment.'],
};

/** The accounts that wait to be opened, each with its next step. */
export function PendingRegistrations() {
  return useApiQuery('registration.list', {}).map((pending) => (
    <PendingRegistrationCard key={pending.chain.rid + pending.accountId} {...pending} />
  ));
}

function PendingRegistrationCard({ chain, accountId }: PendingRegistration) {
  const account = { chainRid: chain.rid, accountId };
  const { data: progress, failure } = useLatestApiQuery('registration.progress', { account });
  const payer = useApiQuery('accounts.list', {}).find(
    (each) => each.chain.rid === chain.rid && canSend(each) && each.balances.length > 0,
  );
  const { navigate } = useNavigation();
  const finish = useReviewAction(() => call('registration.finish', { account }));
  const forget = useAction(() => call('registration.forget', { account }));
  const [title, next] = progress
    ? STATUS_TEXTS[progress.state]
    : ['An account is being opened', 'Asking the chain…'];
  const isReady = progress?.state === 'deposited' || progress?.state === 'needs login';
  return (
    <section aria-label={`Opening account ${shortId(accountId)} on ${visible(chain.name)}`} className="card">
      <ChainBanner chain={chain} />
      <Row
        icon={isReady ? <IconBadge icon={CircleCheck} tone="accent" /> : <IconBadge icon={Spinner} />}
        title={<h2 aria-live="polite">{title}</h2>}
        detail={next}
      >
        {/* Money that has arrived stays in sight, unless claiming it fails. */}
        {(progress?.state !== 'deposited' || finish.failure) && (
          <Button variant="quiet" isPending={forget.pending} onPress={() => forget.run()}>
            {progress?.state === 'needs login' ? 'Skip the login' : 'Stop waiting'}
          </Button>
        )}
        {progress?.state === 'needs operator' && (
          <CopyButton text={progress.command}>Copy request</CopyButton>
        )}
        {progress?.state === 'needs deposit' && !progress.restricted && payer && (
          <Button
            icon={ArrowUpRight}
            onPress={() => navigate('Send', { account: payer, recipient: accountId })}
          >
            Pay it myself
          </Button>
        )}
        {isReady && (
          <Button variant="primary" isPending={finish.pending} onPress={() => finish.run()}>
            Finish
          </Button>
        )}
      </Row>
      <div className="stack tight pending-details">
        <DescriptionList>
          {progress?.state === 'needs deposit' && <Deposit {...progress} />}
          {progress?.state === 'deposited' && <Arrival {...progress} />}
          <DescriptionItem label="Account id">
            <CopyableId id={accountId} what="account id" />
          </DescriptionItem>
        </DescriptionList>
        {progress?.state === 'needs deposit' && <PracticeDeposits account={account} />}
        {progress?.state === 'needs operator' && <pre className="command">{progress.command}</pre>}
        <FailureNotice failure={finish.failure ?? forget.failure ?? failure} />
      </div>
    </section>
  );
}

function Deposit(progress: Extract<RegistrationProgress, { state: 'needs deposit' }>) {
  const { send, price, received, restricted } = progress;
  // The least deposit may be all that the chain keeps.
  const bound = send?.amount === price?.amount ? 'More than' : 'At least';
  return (
    <>
      <DescriptionItem label="Send">
        <strong>{send ? `${bound} ${visible(formatBalance(send))}` : 'Any amount of any asset'}</strong>
        {send && (
          <span className="small">
            {' '}
            in one transfer, of the asset {visible(send.asset.name)} · {shortId(send.asset.id)}
          </span>
        )}
        {restricted && <p className="small">{restrictionInWords(progress)}</p>}
      </DescriptionItem>
      <Price {...progress} />
      {received.length > 0 && (
        <DescriptionItem label="Received">
          {visible(received.map(formatBalance).join(', '))}, which is not enough to open it
        </DescriptionItem>
      )}
    </>
  );
}

function Arrival(progress: Extract<RegistrationProgress, { state: 'deposited' }>) {
  const { received } = progress;
  return (
    <>
      {received.length > 0 && (
        <DescriptionItem label="Received">
          <strong>{visible(received.map(formatBalance).join(', '))}</strong>
        </DescriptionItem>
      )}
      <Price {...progress} />
    </>
  );
}

function Price({ kind, price }: { kind: DepositKind; price: Balance | null }) {
  return (
    <DescriptionItem label={kind === 'subscription' ? 'Subscription' : 'Fee'}>
      {price ? `${visible(formatBalance(price))}, taken from the deposit` : 'None'}
    </DescriptionItem>
  );
}
