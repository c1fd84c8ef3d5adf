import './proposals.css';
import { useState } from 'react';
import type { Requested } from '../../shared/contract/call.ts';
import {
  type Cosigner,
  DEFAULT_DAYS,
  type OpenedProposal,
  type ProposalOffer,
  type SigningOption,
} from '../../shared/contract/proposals.ts';
import { type SignerId, signerKind } from '../../shared/ids.ts';
import { pluralize } from '../../shared/plural.ts';
import { visible } from '../../shared/text.ts';
import { call } from '../api/call.ts';
import { useApiQuery } from '../api/hooks.ts';
import { Button } from '../ui/button.tsx';
import { Checkbox, optionsOf, SegmentedControl, Select } from '../ui/choice.tsx';
import { Dialog } from '../ui/dialog.tsx';
import { Field } from '../ui/field.tsx';
import { Form, type ReadField } from '../ui/form.tsx';
import { PartyLabel } from '../ui/id.tsx';
import { ChainBanner } from '../ui/network.tsx';
import { Notice, Warnings } from '../ui/notice.tsx';
import { useClose, useOverlays } from '../ui/overlays.tsx';
import { partyName } from '../ui/party-name.ts';
import { TeamFields } from './team-fields.tsx';

interface Props {
  requestId: string;
  offer: ProposalOffer;
  onDrafted(drafted: Requested | OpenedProposal, isForTeam: boolean): void | Promise<void>;
}

/** Comes before the review of whatever this wallet cannot sign alone. */
export function NewProposalDialog({ requestId, offer, onDrafted }: Props) {
  const { chain, warnings, reason, ways, others, takesDeadline, teams } = offer;
  const { toast } = useOverlays();
  const close = useClose();
  const [teamId, setTeamId] = useState(teams[0]?.id ?? null);
  const [who, setWho] = useState<'any' | 'chosen'>('any');
  const [index, setIndex] = useState(0);
  const way = ways[index];
  const [ticked, setTicked] = useState(() => suggested(way));
  const expires = takesDeadline && (way?.kind !== 'evm' || others.some(({ id }) => signerKind(id) !== 'evm'));

  const cancel = () =>
    void call('approvals.reject', { requestId })
      .catch(() => undefined)
      .then(close);

  const allowsAny = teamId !== null && way?.allowsAny === true;
  const anySigners = allowsAny && who === 'any';

  async function draft(field: ReadField) {
    const days = expires ? Number(field('days')) : DEFAULT_DAYS;
    const team = teamId ? { id: teamId, title: field('title'), note: field('note'), anySigners } : undefined;
    const drafted = await call('proposals.draft', { requestId, way: index, signers: ticked, days, team });
    await onDrafted(drafted, team !== undefined);
    if (!team || 'requestId' in drafted) return;
    toast('Proposed to your team. Follow it under Approvals.');
    close?.();
  }
  return (
    <Dialog onDismiss={cancel} wide title="Propose it for signing" banner={<ChainBanner chain={chain} />}>
      <Form
        otherActions={<Button onPress={cancel}>Cancel</Button>}
        action={anySigners ? 'Propose' : 'Continue'}
        progress="Checking with the chain…"
        onSubmit={draft}
      >
        <Warnings warnings={warnings} />
        {reason && <Notice tone="caution">{visible(reason)}</Notice>}
        <TeamFields offer={offer} teamId={teamId} onChange={setTeamId} />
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
        {allowsAny && (
          <SegmentedControl
            label="Who signs"
            options={optionsOf<typeof who>(['any', 'Whoever is first'], ['chosen', 'Those I choose'])}
            chosen={who}
            onChange={setWho}
          />
        )}
        {way &&
          (anySigners ? (
            <AnySigners way={way} />
          ) : (
            <Signers way={way} ticked={ticked} onChange={setTicked} />
          ))}
        {others.length > 0 && (
          <fieldset className="group">
            <legend>{way ? 'These must sign too' : 'All of these must sign'}</legend>
            {others.map((signer) => (
              <PartyLabel key={signer.id} party={signer} />
            ))}
          </fieldset>
        )}
        {teamId && (
          <Outsiders
            teamId={teamId}
            signers={[
              ...others,
              ...(way?.signers.filter(({ id }) => anySigners || way.kind === 'evm' || ticked.includes(id)) ??
                []),
            ]}
          />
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
              ? 'EVM signatures have no expiry. Proposals of these signers are sent in the order in which they were made, and end if the signers act for the account in another way first.'
              : 'This chain takes no deadlines, so the proposal never expires.'}
          </Notice>
        )}
      </Form>
    </Dialog>
  );
}

function listOf(signers: Cosigner[], type: Intl.ListFormatType = 'conjunction'): string {
  return new Intl.ListFormat('en-GB', { type }).format(signers.map(partyName));
}

/** A proposal that needs someone whom the team's inbox does not reach would wait without a word. */
function Outsiders({ teamId, signers }: { teamId: string; signers: Cosigner[] }) {
  const members = useApiQuery('teams.list', {}).find(({ id }) => id === teamId)?.members ?? [];
  const outsiders = signers.filter(({ id, isOwn }) => !isOwn && !members.some(({ signer }) => signer === id));
  if (outsiders.length === 0) return null;
  return (
    <Notice tone="caution">
      The proposal will not reach {listOf(outsiders)}, who {outsiders.length > 1 ? 'are' : 'is'} not in the
      team. Invite them, or pass it on with “Save the file…” in the proposal’s menu.
    </Notice>
  );
}

function AnySigners({ way: { required, signers } }: { way: SigningOption }) {
  const colleagues = signers.filter(({ isOwn }) => !isOwn);
  return (
    <p className="small">
      {required === 2 ? listOf(colleagues, 'disjunction') : `Any ${required - 1} of ${listOf(colleagues)}`}{' '}
      can sign. You review and sign last, on this computer, and that sends it.
    </p>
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
  const names = signers.map(partyName).join(', ');
  return signers.length > 1 ? `${required} of ${names}` : names;
}
