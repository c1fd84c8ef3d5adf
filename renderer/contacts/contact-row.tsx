import { ArrowUpRight, Pencil, Plus, Trash2 } from 'lucide-react';
import type { ReactNode } from 'react';
import { visible } from '../../shared/text.ts';
import { call } from '../api/call.ts';
import { useApiQuery } from '../api/hooks.ts';
import { canSend } from '../api/wallet.ts';
import { useNavigation } from '../navigation/navigation.ts';
import { Button, IconButton } from '../ui/button.tsx';
import { FormDialog } from '../ui/dialog.tsx';
import { FoldButton } from '../ui/fold-button.tsx';
import { CopyableId, PartyLabel } from '../ui/id.tsx';
import { Identicon } from '../ui/identicon.tsx';
import { MenuItem, MoreMenu } from '../ui/menu.tsx';
import { RowNetworkBadge } from '../ui/network.tsx';
import { useOverlays } from '../ui/overlays.tsx';
import { RenameDialog } from '../ui/rename-dialog.tsx';
import { AddContactDialog } from './add-dialog.tsx';
import type { ContactEntry } from './entries.ts';

interface Props {
  entry: ContactEntry;
  isOpen: boolean;
  onChange(isOpen: boolean): void;
}

export function ContactRow({ entry, isOpen, onChange }: Props) {
  const { name, accounts, keys } = entry;
  const places = [...accounts.map(({ chain }) => chain.name), ...keys.map(() => 'Signing key')];
  return (
    <li aria-label={visible(name)}>
      <FoldButton isOpen={isOpen} onChange={onChange}>
        <Identicon id={accounts[0]?.accountId ?? keys[0] ?? name} size={32} />
        <span className="grow">
          <bdi className="row-title">{visible(name)}</bdi>
          <span className="small truncate">{visible(places.join(' · '))}</span>
        </span>
      </FoldButton>
      {isOpen && <Details entry={entry} />}
    </li>
  );
}

function Details({ entry }: { entry: ContactEntry }) {
  const { name, accounts, keys } = entry;
  const own = useApiQuery('accounts.list', {}).filter(canSend);
  const { navigate } = useNavigation();
  const { open } = useOverlays();
  const rename = (
    <RenameDialog
      name={visible(name)}
      save={(to) => call('contacts.renamePerson', { from: name, name: to })}
    />
  );
  const remove = (
    <FormDialog
      destructive
      title={`Remove ${visible(name)}?`}
      action="Remove contact"
      onSubmit={() => call('contacts.removePerson', { name })}
    >
      <p>
        This removes the contact on every chain, including those that are turned off.
        {keys.length > 0 && ' The key keeps whatever access it has to your accounts.'}
      </p>
    </FormDialog>
  );
  return (
    <div className="unfolded">
      <ul>
        {accounts.map(({ chain, accountId }) => {
          const account = { chainRid: chain.rid, accountId };
          const payers = own.filter((each) => each.chain.rid === chain.rid && each.id !== accountId);
          const payer = payers.find(({ balances }) => balances.length > 0) ?? payers[0];
          return (
            <Place
              key={chain.rid + accountId}
              party={{ id: accountId, name }}
              title={chain.name}
              hint={<RowNetworkBadge kind={chain.network.kind} />}
              rename={(name) => call('contacts.rename', { account, name })}
              remove={() => call('contacts.remove', { account })}
            >
              {payer && (
                <IconButton
                  icon={ArrowUpRight}
                  label={`Send on ${visible(chain.name)}`}
                  onPress={() => navigate('Send', { account: payer, recipient: accountId })}
                />
              )}
            </Place>
          );
        })}
        {keys.map((id) => (
          <Place
            key={id}
            party={{ id, name }}
            title="Signing key"
            warning="The key keeps whatever access it has to your accounts."
            rename={(name) => call('contacts.nameSigner', { id, name })}
            remove={() => call('contacts.forgetSigner', { id })}
          />
        ))}
      </ul>
      <div className="inline">
        <Button variant="quiet" icon={Plus} onPress={() => open(<AddContactDialog to={entry} />)}>
          Add a chain
        </Button>
        <Button variant="quiet" icon={Pencil} onPress={() => open(rename)}>
          Rename
        </Button>
        <Button variant="quiet" icon={Trash2} onPress={() => open(remove)}>
          Remove
        </Button>
      </div>
    </div>
  );
}

interface PlaceProps {
  party: { id: string; name: string };
  title: string;
  hint?: ReactNode;
  /** What removing it does not do. */
  warning?: string;
  rename(name: string): Promise<unknown>;
  remove(): Promise<unknown>;
  children?: ReactNode;
}

/** One of a contact's ids. Two people who were saved under one name are parted by renaming it. */
function Place({ party, title, hint, warning, rename, remove, children }: PlaceProps) {
  const { open } = useOverlays();
  const removal = (
    <FormDialog
      destructive
      title={`Remove this id (${visible(title)})?`}
      action="Remove id"
      onSubmit={remove}
    >
      <PartyLabel party={party} />
      {warning && <p className="small">{warning}</p>}
    </FormDialog>
  );
  return (
    <li className="inline">
      <div className="grow">
        <div className="inline">
          <bdi className="truncate">{visible(title)}</bdi>
          {hint}
        </div>
        <CopyableId id={party.id} what="id" />
      </div>
      {children}
      <MoreMenu about={visible(`${party.name}, ${title}`)}>
        <MenuItem
          icon={Pencil}
          label="Rename only this id"
          onAction={() => open(<RenameDialog name={visible(party.name)} save={rename} />)}
        />
        <MenuItem destructive icon={Trash2} label="Remove only this id" onAction={() => open(removal)} />
      </MoreMenu>
    </li>
  );
}
