import { Pencil, Plus, Trash2 } from 'lucide-react';
import type { ChainView } from '../../shared/contract/networks.ts';
import type { Contact } from '../../shared/contract/payments.ts';
import { visible } from '../../shared/text.ts';
import { call } from '../api/call.ts';
import { useAnswer } from '../api/hooks.ts';
import { useTokenChains } from '../api/wallet.ts';
import { Button } from '../ui/button.tsx';
import { FormDialog, StepDialog } from '../ui/dialog.tsx';
import { CopyableId, PartyLabel } from '../ui/id.tsx';
import { Identicon } from '../ui/identicon.tsx';
import { Command, MoreMenu } from '../ui/menu.tsx';
import { NetworkBadge } from '../ui/network.tsx';
import { useOverlays } from '../ui/overlays.tsx';
import { Row, Section } from '../ui/page.tsx';
import { RenameDialog } from '../ui/rename-dialog.tsx';
import { SomeoneForm } from '../ui/someone-form.tsx';

export function Contacts() {
  const { open } = useOverlays();
  const contacts = useAnswer('contacts.list', {});
  const rows = useTokenChains().flatMap((chain) =>
    contacts
      .filter(({ chainRid }) => chainRid === chain.rid)
      .map((contact) => (
        <ContactRow key={`${chain.rid}:${contact.accountId}`} contact={contact} chain={chain} />
      )),
  );
  return (
    <Section
      title="Address book"
      actions={
        <Button
          variant="quiet"
          icon={Plus}
          onPress={() => open(<StepDialog title="Add a contact" step={ContactForm} />)}
        >
          Add a contact
        </Button>
      }
    >
      {rows}
      {rows.length === 0 && (
        <p className="row soft">Add the people whom you pay, and pick them by name in Send.</p>
      )}
    </Section>
  );
}

function ContactForm({ onDone }: { onDone: () => void }) {
  return (
    <SomeoneForm
      action="Save contact"
      onSubmit={(someone) => call('contacts.save', someone)}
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
    <RenameDialog name={name} save={(name) => call('contacts.save', { chainRid, who: accountId, name })} />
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
        <Command icon={Pencil} label="Rename" onAction={() => open(rename)} />
        <Command destructive icon={Trash2} label="Remove" onAction={() => open(remove)} />
      </MoreMenu>
    </Row>
  );
}
