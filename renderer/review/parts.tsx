import './review.css';
import type { ReviewPart } from '../../shared/review.ts';
import { visible } from '../../shared/text.ts';
import { Identicon } from '../ui/identicon.tsx';
import { Disclosure } from '../ui/notice.tsx';
import { partyName } from '../ui/party-name.ts';
import { BalanceChanges, Effects, SignersAndDeadline, TechnicalDetails } from './effects.tsx';
import { ReviewWarnings } from './warnings.tsx';

/** A plan's accounts, each with its own review one click away. */
export function Parts({ parts }: { parts: ReviewPart[] }) {
  return (
    <ol aria-label="The plan" className="plan">
      {[...parts.entries()].map(([position, { chain, account, holds, summary, limit, review }]) => (
        <li key={position}>
          <Identicon id={account.id} size={32} />
          <div className="stack tight grow">
            <div>
              <strong>{partyName(account)}</strong>{' '}
              <span className="muted">
                on <bdi>{visible(chain.name)}</bdi>
                {holds && <bdi> · {visible(holds)}</bdi>}
              </span>
              <p>{visible(summary)}.</p>
              {limit && <p className="small">{visible(limit)}</p>}
            </div>
            {review && (
              <Disclosure title="What is signed">
                <div className="stack">
                  <Effects review={review} />
                  <ReviewWarnings
                    warnings={review.warnings.filter(({ severity }) => severity !== 'danger')}
                  />
                  <BalanceChanges review={review} />
                  <SignersAndDeadline review={review} />
                  <TechnicalDetails review={review} />
                </div>
              </Disclosure>
            )}
          </div>
        </li>
      ))}
    </ol>
  );
}
