import type { ReactNode } from 'react';
import { formatBalance } from '../../shared/assets.ts';
import {
  type AccessTerms,
  type AccessView,
  isOver,
  type Subscription,
} from '../../shared/contract/access.ts';
import type { AccountView } from '../../shared/contract/accounts.ts';
import type { AssetId } from '../../shared/ids.ts';
import { visible } from '../../shared/text.ts';
import { durationInWords, formatTime } from '../../shared/time.ts';
import { call } from '../api/call.ts';
import { canSend, refOf } from '../api/wallet.ts';
import { useReviewAction } from '../review/use-review.ts';
import { Button } from '../ui/button.tsx';
import { FailureNotice } from '../ui/notice.tsx';

interface Props {
  account: AccountView;
  terms: AccessTerms;
  view: AccessView;
}

const KEYS_LEFT_WORTH_TELLING = 2;

/** What the chain limits: keys and operations once they run short, and time that is paid for. */
export function AccountLimits({ account, terms: { maxDescriptors }, view }: Props) {
  const { descriptors, points, subscription, moment } = view;
  const over = descriptors.filter(isOver).length;
  const hasFewKeysLeft =
    maxDescriptors !== null && maxDescriptors - descriptors.length <= KEYS_LEFT_WORTH_TELLING;
  const hasFewPoints = points !== null && points.available <= points.max / 2;
  if (!hasFewKeysLeft && !hasFewPoints && !subscription) return null;
  return (
    <div className="account-limits">
      {hasFewKeysLeft && (
        <LimitCard name="Room for keys" figure={`${descriptors.length} of at most ${maxDescriptors} keys`}>
          <Meter full={(descriptors.length - over) / maxDescriptors} fading={over / maxDescriptors} />
          <p className="small">
            {over > 0
              ? `The chain removes the ${over} that can no longer act when the account is next used.`
              : `This chain allows an account ${maxDescriptors} keys and logins. Remove one below to make room.`}
          </p>
        </LimitCard>
      )}
      {hasFewPoints && (
        <LimitCard name="Rate limit" figure={`${points.available} of ${points.max} actions left`}>
          <Meter full={points.available / points.max} />
          <p className="small">
            This chain limits how often an account may act. It allows one more action every{' '}
            {durationInWords(points.recoveryMs).replace(/^1 /, '')}.
          </p>
        </LimitCard>
      )}
      {subscription && <SubscriptionCard account={account} subscription={subscription} now={moment.time} />}
    </div>
  );
}

function LimitCard({ name, figure, children }: { name: string; figure: string; children: ReactNode }) {
  return (
    <section aria-label={name} className="card limit-card">
      <h2>{figure}</h2>
      {children}
    </section>
  );
}

function Meter({ full, fading = 0 }: { full: number; fading?: number }) {
  return (
    <div aria-hidden className="meter">
      <span style={{ width: `${100 * full}%` }} />
      <span className="fading" style={{ width: `${100 * fading}%` }} />
    </div>
  );
}

interface SubscriptionProps {
  account: AccountView;
  subscription: Subscription;
  now: number;
}

function SubscriptionCard({ account, subscription: { until, periodMs, prices }, now }: SubscriptionProps) {
  const renew = useReviewAction((assetId: AssetId) =>
    call('access.renew', { account: refOf(account), assetId }),
  );
  return (
    <LimitCard name="Subscription" figure={until < now ? 'Subscription has run out' : 'Subscription is paid'}>
      <Meter full={Math.max(0, Math.min(1, (until - now) / periodMs))} />
      <p className="small">
        {until < now ? 'It ended' : 'Until'} {formatTime(until)}. Renewing adds {durationInWords(periodMs)}.
      </p>
      {canSend(account) &&
        prices.map((price) => (
          <Button
            key={price.asset.id}
            isPending={renew.pending && renew.argument === price.asset.id}
            onPress={() => renew.run(price.asset.id)}
          >
            Renew for {visible(formatBalance(price))}
          </Button>
        ))}
      <FailureNotice failure={renew.failure} />
    </LimitCard>
  );
}
