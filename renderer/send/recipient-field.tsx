import { BookUser, UserPlus } from 'lucide-react';
import type { ReactNode } from 'react';
import type { AccountView } from '../../shared/contract/accounts.ts';
import type { Recipient } from '../../shared/contract/payments.ts';
import { type ChainRid, shortId } from '../../shared/ids.ts';
import { matchesWords } from '../../shared/search.ts';
import { visible } from '../../shared/text.ts';
import { call } from '../api/call.ts';
import { useApiQuery } from '../api/hooks.ts';
import { Button, IconButton } from '../ui/button.tsx';
import { Select } from '../ui/choice.tsx';
import { FormDialog } from '../ui/dialog.tsx';
import { Field } from '../ui/field.tsx';
import { PartyLabel } from '../ui/id.tsx';
import { Identicon } from '../ui/identicon.tsx';
import { Menu, MenuItem } from '../ui/menu.tsx';
import { NodeWords, Warnings } from '../ui/notice.tsx';
import { useOverlays } from '../ui/overlays.tsx';
import { LoadingMessage } from '../ui/progress.tsx';
import type { RecipientState } from './use-recipient.ts';

const MAX_SUGGESTIONS = 4;

interface Props {
  account: AccountView;
  toChain: ChainRid;
  recipient: RecipientState;
  /** Whether an empty field counts as a mistake yet. */
  required: boolean;
  /** The choice of a chain, where there is one. */
  children: ReactNode;
}

export function RecipientField({ account, toChain, recipient, required, children }: Props) {
  const { typed, setTyped, blank, searching, failure, matches, chosen, pick } = recipient;
  const names = useNames(account, toChain);
  // A part of a name is no mistake until the user goes on with it.
  const suggested = blank || chosen ? [] : names.filter(({ name }) => matchesWords(name, typed));
  const isWrong = failure && (required || suggested.length === 0);
  const missing = required && blank ? 'Enter the recipient, or pick one from the address book.' : undefined;
  return (
    <div className="stack tight">
      <div className="chain-and-recipient">
        {children}
        <Field
          label="To"
          variant="code"
          placeholder="Name, account id, key or 0x address"
          value={typed}
          onChange={setTyped}
          error={isWrong ? visible(failure.message) : missing}
          autoFocus={blank}
          suffix={names.length > 0 && <AddressBook names={names} onPick={setTyped} />}
        />
      </div>
      {isWrong && <NodeWords failure={failure} />}
      {suggested.length > 0 && (
        <div className="suggestions">
          {suggested.slice(0, MAX_SUGGESTIONS).map(({ id, name }) => (
            <Button key={id} onPress={() => setTyped(id)}>
              <Identicon id={id} size={18} />
              <bdi>{visible(name)}</bdi>
            </Button>
          ))}
        </div>
      )}
      {searching && <LoadingMessage>Looking for the account…</LoadingMessage>}
      {matches.length > 1 && (
        <Select
          label={`That ${matches[0]?.via} has ${matches.length} accounts. Which one?`}
          options={matches.map((party) => ({
            id: party.id,
            value: party.id,
            text: party.name ?? party.id,
            content: <PartyLabel party={party} />,
          }))}
          chosen={chosen?.id ?? null}
          onChange={pick}
        />
      )}
      <div role="status" aria-label="Recipient" className="stack tight found">
        {chosen && <FoundRecipient chainRid={toChain} recipient={chosen} />}
      </div>
    </div>
  );
}

function FoundRecipient({ chainRid, recipient }: { chainRid: ChainRid; recipient: Recipient }) {
  const { open } = useOverlays();
  const { id, name, via, warnings } = recipient;
  const isClaim = warnings.some(({ code }) => code === 'claimed-account');
  const save = (
    <FormDialog
      title="Add a contact"
      action="Save contact"
      onSubmit={(field) => call('contacts.save', { chainRid, who: id, name: field('name') })}
    >
      <PartyLabel party={recipient} />
      <Field name="name" label="Name" autoFocus />
    </FormDialog>
  );
  return (
    <>
      <div className="recipient">
        <div className="grow">
          {via !== 'id' && (
            <p className="small">
              {isClaim ? 'What a node claims to be the' : 'The'} account of that {via}:
            </p>
          )}
          <PartyLabel party={recipient} />
        </div>
        {name === null && !isClaim && (
          <IconButton icon={UserPlus} label="Add to contacts" onPress={() => open(save)} />
        )}
      </div>
      <Warnings warnings={warnings} />
    </>
  );
}

/** The contacts on the recipient's chain, and the user's other accounts there. */
function useNames(account: AccountView, rid: ChainRid) {
  const contacts = useApiQuery('contacts.list', {}).filter(({ chainRid }) => chainRid === rid);
  const others = useApiQuery('accounts.list', {}).filter(({ chain }) => chain.rid === rid);
  const names = new Map([
    ...contacts.map(({ accountId, name }) => [accountId, name] as const),
    ...others.map(({ id, name }) => [id, name] as const),
  ]);
  if (rid === account.chain.rid) names.delete(account.id);
  else if (others.length === 0) names.set(account.id, 'Myself, to open an account there');
  return [...names].map(([id, name]) => ({ id, name }));
}

function AddressBook({
  names,
  onPick,
}: {
  names: ReturnType<typeof useNames>;
  onPick: (id: string) => void;
}) {
  const trigger = (
    <Button variant="quiet" icon={BookUser}>
      Address book
    </Button>
  );
  return (
    <Menu trigger={trigger}>
      {names.map(({ id, name }) => (
        <MenuItem key={id} label={name} onAction={() => onPick(id)}>
          <Identicon id={id} size={24} />
          <span className="truncate grow">{visible(name)}</span>
          <span className="small">{shortId(id)}</span>
        </MenuItem>
      ))}
    </Menu>
  );
}
