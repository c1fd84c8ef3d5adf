import './proposals.css';
import { useState } from 'react';
import type { Requested } from '../../shared/contract/call.ts';
import {
  DEFAULT_DAYS,
  type OpenedProposal,
  type ProposalOffer,
  type SigningOption,
} from '../../shared/contract/proposals.ts';
import { type SignerId, shortId, signerKind } from '../../shared/ids.ts';
import { visible } from '../../shared/text.ts';
import { call } from '../api/call.ts';
import { Button } from '../ui/button.tsx';
import { Checkbox, Select } from '../ui/choice.tsx';
import { Dialog } from '../ui/dialog.tsx';
import { Field } from '../ui/field.tsx';
import { Form } from '../ui/form.tsx';
import { PartyLabel } from '../ui/id.tsx';
import { ChainBanner } from '../ui/network.tsx';
import { Notice } from '../ui/notice.tsx';
import { useClose } from '../ui/overlays.tsx';
import { pluralize } from '../ui/plural.ts';

interface Props {
  requestId: string;
  offer: ProposalOffer;
  onDrafted(drafted: Requested | OpenedProposal): void | Promise<void>;
}

/** Comes before the review of whatever this wallet cannot sign alone. */
export function NewProposalDialog({
  requestId,
  offer: { chain, reason, ways, others, takesDeadline },
  onDrafted,
}: Props) {
  const [index, setIndex] = useState(0);
  const way = ways[index];
  const [ticked, setTicked] = useState(() => suggested(way));
  const expires = takesDeadline && (way?.kind !== 'evm' || others.some(({ id }) => signerKind(id) !== 'evm'));

  const close = useClose();
  const cancel = () =>
    void call('approvals.reject', { requestId })
      .catch(() => undefined)
      .then(close);

  async function draft(days: number) {
    await onDrafted(await call('proposals.draft', { requestId, way: index, signers: ticked, days }));
  }
  return (
    <Dialog wide title="Propose it for signing" onDismiss={cancel} banner={<ChainBanner chain={chain} />}>
      <Form
        action="Continue"
        otherActions={<Button onPress={cancel}>Cancel</Button>}
        progress="Checking with the chain…"
        onSubmit={(field) => draft(expires ? Number(field('days')) : DEFAULT_DAYS)}
      >
        {reason && <Notice tone="info">{visible(reason)}</Notice>}
        <p className="muted">
          This needs signatures from outside this wallet. You get a file to pass on, to other people or to a
          computer that is offline, and it can be sent once they have signed.
        </p>
        {ways.length > 1 && (
          <Select
            label="Authorised by"
            options={ways.map((each, i) => ({ id: String(i), value: i, text: nameOf(each) }))}
            chosen={String(index)}
            onChange={(next) => {
              setIndex(next);
              setTicked(suggested(ways[next]));
            }}
          />
        )}
        {way && <Signers way={way} ticked={ticked} onChange={setTicked} />}
        {others.length > 0 && (
          <fieldset className="group">
            <legend>{way ? 'These must sign too' : 'All of these must sign'}</legend>
            {others.map((signer) => (
              <PartyLabel key={signer.id} party={signer} />
            ))}
          </fieldset>
        )}
        {expires ? (
          <Field
            name="days"
            label="Days until it expires"
            inputMode="numeric"
            defaultValue={String(DEFAULT_DAYS)}
            hint="A signature cannot be taken back, so give it no longer than it needs."
          />
        ) : (
          <Notice tone="caution">
            {way?.kind === 'evm'
              ? 'EVM signatures have no expiry. Proposals of these signers are sent in the order in which they were made, and go stale if the signers act for the account in another way first.'
              : 'This chain takes no deadlines, so the proposal never expires.'}
          </Notice>
        )}
      </Form>
    </Dialog>
  );
}

function Signers({
  way,
  ticked,
  onChange,
}: {
  way: SigningOption;
  ticked: SignerId[];
  onChange(ticked: SignerId[]): void;
}) {
  const { kind, required, signers } = way;
  if (kind === 'evm' || required === signers.length) {
    return (
      <fieldset className="group">
        <legend>
          {required === signers.length ? 'To be signed by' : `Any ${required} of these can sign`}
        </legend>
        {signers.map((signer) => (
          <PartyLabel key={signer.id} party={signer} />
        ))}
      </fieldset>
    );
  }
  return (
    <fieldset className="group">
      <legend>Choose the {pluralize(required, 'signer')}</legend>
      {signers.map((signer) => (
        <Checkbox
          key={signer.id}
          isSelected={ticked.includes(signer.id)}
          onChange={(isOn) =>
            onChange(isOn ? [...ticked, signer.id] : ticked.filter((id) => id !== signer.id))
          }
        >
          <PartyLabel party={signer} />
        </Checkbox>
      ))}
      <p className="small">The transaction names its signers, so nobody can stand in for one later.</p>
    </fieldset>
  );
}

/** The wallet's own keys, or everyone where there is no choice. */
function suggested(way: SigningOption | undefined): SignerId[] {
  const signers = way?.signers.filter(({ isOwn }) => isOwn || way.required === way.signers.length) ?? [];
  return signers.slice(0, way?.required).map(({ id }) => id);
}

function nameOf({ required, signers }: SigningOption): string {
  const names = signers.map(({ id, name }) => name ?? shortId(id)).join(', ');
  return signers.length > 1 ? `${required} of ${names}` : names;
}
