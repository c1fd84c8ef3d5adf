import type { ReactNode } from 'react';
import { formatBalance } from '../../shared/assets.ts';
import type { AccessTerms, AccessView, Subscription } from '../../shared/contract/access.ts';
import type { AccountView } from '../../shared/contract/accounts.ts';
import type { AssetId } from '../../shared/ids.ts';
import { visible } from '../../shared/text.ts';
import { formatTime } from '../../shared/time.ts';
import { call } from '../api/call.ts';
import { useAction } from '../api/hooks.ts';
import { canSend, refOf } from '../api/wallet.ts';
import { useReview } from '../review/use-review.ts';
import { Button } from '../ui/button.tsx';
import { durationInWords } from '../ui/durations.ts';
import { FailureNotice } from '../ui/notice.tsx';
import { isOver } from './descriptor-row.tsx';

interface Props {
  account: AccountView;
  terms: AccessTerms;
  view: AccessView;
}

/** What the chain rations: slots for keys, operations, and time that is paid for. */
export function AccountLimits({ account, terms: { maxDescriptors }, view }: Props) {
  const { descriptors, points, subscription, moment } = view;
  const over = descriptors.filter(isOver).length;
  return (
    <div className="account-limits">
      {maxDescriptors !== null && (
        <LimitCard name="Slots" figure={`${descriptors.length} of ${maxDescriptors} slots used`}>
          <Meter full={(descriptors.length - over) / maxDescriptors} fading={over / maxDescriptors} />
          <p className="small">
            {over > 0
              ? `${over} will be freed at the account’s next operation.`
              : 'Each entry below takes one.'}
          </p>
        </LimitCard>
      )}
      {points ? (
        <LimitCard name="Rate limit" figure={`${points.available} of ${points.max} points left`}>
          <Meter full={points.available / points.max} />
          <p className="small">
            An operation costs one. One comes back with each{' '}
            {durationInWords(points.recoveryMs).replace(/^1 /, '')} of chain time.
          </p>
        </LimitCard>
      ) : (
        <LimitCard name="Rate limit" figure="No rate limit">
          <p className="small">This chain does not ration operations.</p>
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
  const review = useReview();
  const renew = useAction(async (assetId: AssetId) =>
    review(await call('access.renew', { account: refOf(account), assetId })),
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
