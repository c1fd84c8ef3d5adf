import './review.css';
import { visible, withoutLinks } from '../../shared/text.ts';

interface Props {
  /** Null for the user's own. */
  proposer: string | null;
  title: string;
  note: string;
}

/** Set apart from the review, which is decoded from the bytes. */
export function ProposerWords({ proposer, title, note }: Props) {
  if (!title && !note) return null;
  return (
    <figure className="chain-words">
      <figcaption className="small">
        {proposer === null ? 'In your words' : `In ${visible(proposer)}’s words, not checked by Latchkey`}
      </figcaption>
      <blockquote>
        {title && <strong>{visible(title)}</strong>}
        {note && <p>{withoutLinks(note)}</p>}
      </blockquote>
    </figure>
  );
}
