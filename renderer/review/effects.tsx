import './review.css';
import { shortId } from '../../shared/ids.ts';
import type { Detail, KeyAbilities, Review } from '../../shared/review.ts';
import { visible, withoutLinks } from '../../shared/text.ts';
import { formatTime } from '../../shared/time.ts';
import { FullId, PartyLabel } from '../ui/id.tsx';
import { Disclosure } from '../ui/notice.tsx';
import { DescriptionItem, DescriptionList } from '../ui/page.tsx';
import { usePage } from '../ui/pager.tsx';

export function Effects({ review }: { review: Review }) {
  return [...review.effects.entries()].map(
    ([position, { sentence, details, chainWords, message, claims, keys = [] }]) => (
      <div key={position} className="effect">
        <h3>{visible(sentence)}</h3>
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
        <Details details={details} />
        {claims && (
          <figure aria-label="The site’s claims" className="chain-words">
            <figcaption className="small">
              Only the site’s word. Your signature does not cover it, so Latchkey checks it afterwards.
            </figcaption>
            <Details details={claims} />
          </figure>
        )}
        {[...keys.entries()].map(([position, abilities]) => (
          <Abilities key={position} {...abilities} />
        ))}
      </div>
    ),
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
    <ul aria-label={visible(title)} className="key-abilities">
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
          <bdi className="truncate grow">{visible(account.name ?? shortId(account.id))}</bdi>
          <strong>{visible(change)}</strong>
          <span className="small">
            {leaves === null ? 'more than it holds' : `leaves ${visible(leaves)}`}
          </span>
        </p>
      ))}
      {mayBeMore && <p className="small">An operation that Latchkey does not know may change more.</p>}
    </section>
  );
}

export function SignersAndDeadline({ review: { signers, deadline, chainRid, effects } }: { review: Review }) {
  const canLand = chainRid !== null || effects.every(({ message }) => message === undefined);
  return (
    <DescriptionList>
      {signers.map((signer) => (
        <DescriptionItem key={signer.id} label="Signer">
          <PartyLabel party={signer} />
        </DescriptionItem>
      ))}
      {canLand && (
        <DescriptionItem label="Must land by">
          {deadline === null ? 'No deadline: it can land at any time' : formatTime(deadline)}
        </DescriptionItem>
      )}
    </DescriptionList>
  );
}

export function Operations({ review: { operations } }: { review: Pick<Review, 'operations'> }) {
  if (operations.length === 0) return null;
  return (
    <Disclosure title={`Raw operations (${operations.length})`}>
      <OperationList operations={operations} />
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
