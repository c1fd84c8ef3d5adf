import './review.css';
import type { ReactNode } from 'react';
import type { Detail, Effect, KeyAbilities, Review } from '../../shared/review.ts';
import { visible, withoutLinks } from '../../shared/text.ts';
import { formatTime } from '../../shared/time.ts';
import { FullId, PartyLabel } from '../ui/id.tsx';
import { Disclosure } from '../ui/notice.tsx';
import { DescriptionItem, DescriptionList } from '../ui/page.tsx';
import { usePage } from '../ui/pager.tsx';
import { partyName } from '../ui/party-name.ts';

const HEADLINE_SENTENCES = 3;

/** What the signature does, in a few lines. Then the children, which no long list of effects can push away, and each effect in full. */
export function Effects({ review: { effects }, children }: { review: Review; children?: ReactNode }) {
  const [first, ...others] = effects;
  if (!children)
    return [...effects.entries()].map(([position, effect]) => <EffectView key={position} effect={effect} />);
  if (first && others.length === 0) return <EffectView effect={first}>{children}</EffectView>;
  const more = effects.length - HEADLINE_SENTENCES;
  return (
    <>
      <div className="headline">
        {[...effects.slice(0, HEADLINE_SENTENCES).entries()].map(([position, { sentence }]) => (
          <h3 key={position}>{visible(sentence)}</h3>
        ))}
        {more > 0 && <strong>And {more} more, listed below</strong>}
      </div>
      {children}
      <ol aria-label="Each in full" className="stack">
        {[...effects.entries()].map(([position, effect]) => (
          <li key={position}>
            <EffectView effect={effect} heading="h4" />
          </li>
        ))}
      </ol>
    </>
  );
}

interface EffectProps {
  effect: Effect;
  heading?: 'h3' | 'h4';
  children?: ReactNode;
}

function EffectView({ effect, heading: Heading = 'h3', children }: EffectProps) {
  const { sentence, details, chainWords, message, claims, keys = [] } = effect;
  return (
    <div className="effect">
      <Heading>{visible(sentence)}</Heading>
      {children}
      {chainWords && (
        <figure className="chain-words">
          <figcaption className="small">The chain’s own description, not checked by Latchkey</figcaption>
          <blockquote>{withoutLinks(chainWords)}</blockquote>
        </figure>
      )}
      {message !== undefined && (
        <figure className="chain-words">
          <figcaption className="small">The whole text that you sign</figcaption>
          <blockquote className="whole-text">{message.replace(/[^\n\t]+/g, visible)}</blockquote>
        </figure>
      )}
      {claims && <p className="small">Covered by your signature</p>}
      <Details details={details.filter(({ isTechnical }) => !isTechnical)} />
      {claims && (
        <figure aria-label="The site’s claims" className="chain-words">
          <figcaption className="small">
            Only the site’s word, which your signature does not cover. The receipt warns you if the site sends
            something else.
          </figcaption>
          <Details details={claims} />
        </figure>
      )}
      {[...keys.entries()].map(([position, abilities]) => (
        <Abilities key={position} {...abilities} />
      ))}
    </div>
  );
}

function Details({ details }: { details: Detail[] }) {
  if (details.length === 0) return null;
  return (
    <DescriptionList>
      {[...details.entries()].map(([position, detail]) => (
        <DescriptionItem key={position} label={visible(detail.label)}>
          <DetailValue detail={detail} />
        </DescriptionItem>
      ))}
    </DescriptionList>
  );
}

function Abilities({ title, lines, isFolded }: KeyAbilities) {
  const list = lines?.length ? (
    <ul aria-label={visible(title)} className="folded-list">
      {[...lines.entries()].map(([position, line]) => (
        <li key={position}>{visible(line)}</li>
      ))}
    </ul>
  ) : (
    <p className="small">
      {lines ? 'Nothing that the chain lists.' : 'Not known: the chain could not be asked.'}
    </p>
  );
  return (
    <Disclosure title={visible(title)} isOpen={!isFolded}>
      {list}
    </Disclosure>
  );
}

export function DetailValue({ detail }: { detail: Detail }) {
  switch (detail.kind) {
    case 'party':
      return <PartyLabel party={detail.party} />;
    case 'id':
      return (
        <>
          {detail.caption && <strong className="caption">{visible(detail.caption)}</strong>}
          <FullId id={detail.value} />
        </>
      );
    case 'text':
      return visible(detail.value);
  }
}

export function BalanceChanges({ review: { balanceChanges = [], warnings } }: { review: Review }) {
  if (balanceChanges.length === 0) return null;
  const mayBeMore = warnings.some(({ code }) => code === 'unknown-operation');
  return (
    <section aria-label="Balance changes" className="balance-changes">
      {[...balanceChanges.entries()].map(([position, { account, change, leaves }]) => (
        <p key={position} className="inline">
          <bdi className="truncate grow">{partyName(account)}</bdi>
          <strong>{visible(change)}</strong>
          <span className="small">
            {leaves === null ? 'more than it holds' : `then holds ${visible(leaves)}`}
          </span>
        </p>
      ))}
      {mayBeMore && <p className="small">An operation that Latchkey does not know may change more.</p>}
    </section>
  );
}

export function SignersAndDeadline({ review: { signers, deadline, chainRid, effects } }: { review: Review }) {
  const isOnRelays = chainRid === null && effects.every(({ message }) => message === undefined);
  return (
    <DescriptionList>
      {signers.map((signer) => (
        <DescriptionItem key={signer.id} label="Signer">
          <PartyLabel party={signer} isOnRelays={isOnRelays} />
        </DescriptionItem>
      ))}
      {(chainRid !== null || isOnRelays) && (
        <DescriptionItem label="Valid until">
          {deadline === null ? 'No deadline: your signature can be used at any time' : formatTime(deadline)}
        </DescriptionItem>
      )}
    </DescriptionList>
  );
}

export function TechnicalDetails({
  review: { effects, operations },
}: {
  review: Pick<Review, 'effects' | 'operations'>;
}) {
  const technical = effects.flatMap(({ details }) => details.filter(({ isTechnical }) => isTechnical));
  const distinct = [...new Map(technical.map((detail) => [JSON.stringify(detail), detail])).values()];
  if (distinct.length + operations.length === 0) return null;
  return (
    <Disclosure title="Technical details">
      <div className="stack tight">
        <Details details={distinct} />
        {operations.length > 0 && <OperationList operations={operations} />}
      </div>
    </Disclosure>
  );
}

export function OperationList({ operations }: Pick<Review, 'operations'>) {
  const { shown, pager } = usePage(operations, 200, 'operations');
  const calls = shown.map(({ name, args }) => {
    const lines = args.map((arg) => `\n  ${visible(arg)}`);
    return `${visible(name)}(${lines.join(',')}${lines.length > 0 ? '\n' : ''})`;
  });
  return (
    <>
      {pager}
      <pre className="operations">{calls.join('\n')}</pre>
    </>
  );
}
