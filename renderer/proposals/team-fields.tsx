import type { ProposalOffer } from '../../shared/contract/proposals.ts';
import { PASTED_NAME } from '../../shared/contract/sheets.ts';
import { MAX_TITLE_LENGTH } from '../../shared/contract/teams.ts';
import { visible } from '../../shared/text.ts';
import { Select } from '../ui/choice.tsx';
import { Field } from '../ui/field.tsx';

interface Props {
  offer: ProposalOffer;
  /** Null for a file. */
  teamId: string | null;
  onChange(teamId: string | null): void;
}

/** How a new proposal reaches the other signers, and what the proposer tells them. */
export function TeamFields({ offer: { teams, title }, teamId, onChange }: Props) {
  return (
    <>
      {teams.length > 0 && (
        <Select
          label="Pass it on"
          options={[
            ...teams.map(({ id, name }) => ({ id, value: id, text: `To the team ${visible(name)}` })),
            { id: 'file', value: null, text: 'As a file' },
          ]}
          chosen={teamId ?? 'file'}
          onChange={onChange}
        />
      )}
      {teamId === null ? (
        <p className="muted">
          This needs signatures from outside this wallet. You get a file to pass on, to other people or to a
          computer that is offline, and it can be sent once they have signed.
        </p>
      ) : (
        <>
          <Field
            name="title"
            label="Title"
            placeholder="Optional"
            defaultValue={title && title !== PASTED_NAME ? title.slice(0, MAX_TITLE_LENGTH) : ''}
          />
          <Field name="note" label="Note for your colleagues" placeholder="Optional" />
        </>
      )}
    </>
  );
}
