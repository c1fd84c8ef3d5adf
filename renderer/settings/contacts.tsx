import { Download, Import, Pencil, Plus, Trash2 } from 'lucide-react';
import { useState } from 'react';
import type { ChainView } from '../../shared/contract/networks.ts';
import type { Contact, NamedSigner } from '../../shared/contract/payments.ts';
import { matchesWords } from '../../shared/search.ts';
import { visible } from '../../shared/text.ts';
import { call } from '../api/call.ts';
import { useAction, useApiQuery } from '../api/hooks.ts';
import { useTokenChains } from '../api/wallet.ts';
import { Button } from '../ui/button.tsx';
import { FormDialog, StepDialog } from '../ui/dialog.tsx';
import { Field } from '../ui/field.tsx';
import { CopyableId, PartyLabel } from '../ui/id.tsx';
import { Identicon } from '../ui/identicon.tsx';
import { MenuItem, MoreMenu } from '../ui/menu.tsx';
import { NameSignerDialog } from '../ui/name-signer-dialog.tsx';
import { NamedAccountForm } from '../ui/named-account-form.tsx';
import { NetworkBadge } from '../ui/network.tsx';
import { FailureNotice, Tag } from '../ui/notice.tsx';
import { useOverlays, useToastSaved } from '../ui/overlays.tsx';
import { Row, Section } from '../ui/page.tsx';
import { usePage } from '../ui/pager.tsx';
import { RenameDialog } from '../ui/rename-dialog.tsx';
import { ImportContactsDialog } from './contact-import.tsx';

const PAGE_SIZE = 20;

export function Contacts() {
  const { open } = useOverlays();
  const toastSaved = useToastSaved();
  const all = useApiQuery('contacts.list', {});
  const people = useApiQuery('contacts.signers', {}).filter(({ source }) => source === 'person');
  const [search, setSearch] = useState('');
  const accounts = useTokenChains().flatMap((chain) =>
    all
      .filter(({ chainRid }) => chainRid === chain.rid)
      .map((contact) => ({
        text: `${contact.name} ${contact.accountId}`,
        place: chain.name,
        row: <ContactRow key={`${chain.rid}:${contact.accountId}`} contact={contact} chain={chain} />,
      })),
  );
  const keys = people.map((person) => ({
    text: `${person.name} ${person.id}`,
    place: 'Key',
    row: <PersonRow key={person.id} person={person} />,
  }));
  const contacts = [...accounts, ...keys];
  const isLong = contacts.length > PAGE_SIZE;
  const words = isLong ? search.trim() : '';
  const found = contacts.filter(
    ({ text, place }) =>
      text.toLowerCase().includes(words.toLowerCase()) || matchesWords(`${text} ${place}`, words),
  );
  const { shown, pager } = usePage(found, PAGE_SIZE, 'contacts');
  const save = useAction(() => call('contacts.export', {}).then(toastSaved));
  return (
    <Section
      title="Address book"
      actions={
        <>
          <Button variant="quiet" icon={Import} onPress={() => open(<ImportContactsDialog />)}>
            Import
          </Button>
          {contacts.length > 0 && (
            <Button variant="quiet" icon={Download} isPending={save.pending} onPress={() => save.run()}>
              Export
            </Button>
          )}
          <Button
            variant="quiet"
            icon={Plus}
            onPress={() => open(<StepDialog title="Add a contact" step={ContactForm} />)}
          >
            Add a contact
          </Button>
        </>
      }
    >
      {isLong && (
        <div className="row">
          <div className="grow">
            <Field
              hideLabel
              type="search"
              label="Find a contact"
              placeholder="Find a contact"
              value={search}
              onChange={setSearch}
            />
          </div>
          {pager}
        </div>
      )}
      {shown.map(({ row }) => row)}
      {shown.length === 0 && (
        <p className="row muted">
          {isLong
            ? 'No contact matches.'
            : 'Add the people whom you pay or sign with, and Latchkey shows their names.'}
        </p>
      )}
      <FailureNotice failure={save.failure} />
    </Section>
  );
}

function ContactForm({ onDone }: { onDone: () => void }) {
  const { toast } = useOverlays();
  return (
    <NamedAccountForm
      action="Save contact"
      hint="A key or an address also names its holder wherever they co-sign."
      onSubmit={async (account) => {
        const { hasAccount } = await call('contacts.save', account);
        if (!hasAccount) toast('Saved the key. It has no account of its own on this chain.');
      }}
      onDone={onDone}
    />
  );
}

function ContactRow({
  contact: { chainRid, accountId, name },
  chain,
}: {
  contact: Contact;
  chain: ChainView;
}) {
  const { open } = useOverlays();
  const rename = (
    <RenameDialog
      name={name}
      save={(name) => call('contacts.rename', { account: { chainRid, accountId }, name })}
    />
  );
  const remove = (
    <FormDialog
      destructive
      title="Remove this contact?"
      action="Remove contact"
      onSubmit={() => call('contacts.remove', { account: { chainRid, accountId } })}
    >
      <PartyLabel party={{ id: accountId, name }} />
    </FormDialog>
  );
  return (
    <Row
      icon={<Identicon id={accountId} />}
      title={
        <>
          {visible(name)}
          <NetworkBadge kind={chain.network.kind} />
          <bdi className="small">{visible(chain.name)}</bdi>
        </>
      }
      detail={<CopyableId id={accountId} what="account id" />}
    >
      <MoreMenu about={name}>
        <MenuItem icon={Pencil} label="Rename" onAction={() => open(rename)} />
        <MenuItem destructive icon={Trash2} label="Remove" onAction={() => open(remove)} />
      </MoreMenu>
    </Row>
  );
}

function PersonRow({ person }: { person: NamedSigner }) {
  const { open } = useOverlays();
  const { id, name } = person;
  const remove = (
    <FormDialog
      destructive
      title="Remove this name?"
      action="Remove name"
      onSubmit={() => call('contacts.forgetSigner', { id })}
    >
      <PartyLabel party={person} />
      <p className="small">The key keeps whatever access it has to your accounts.</p>
    </FormDialog>
  );
  return (
    <Row
      icon={<Identicon id={id} />}
      title={
        <>
          {visible(name)}
          <Tag>Key</Tag>
        </>
      }
      detail={<CopyableId id={id} what="key" />}
    >
      <MoreMenu about={`the key of ${name}`}>
        <MenuItem icon={Pencil} label="Rename" onAction={() => open(<NameSignerDialog signer={person} />)} />
        <MenuItem destructive icon={Trash2} label="Remove" onAction={() => open(remove)} />
      </MoreMenu>
    </Row>
  );
}
