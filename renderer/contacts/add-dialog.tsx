import { visible } from '../../shared/text.ts';
import { call } from '../api/call.ts';
import { useTokenChains } from '../api/wallet.ts';
import { Dialog, DialogMessage } from '../ui/dialog.tsx';
import { NamedAccountForm } from '../ui/named-account-form.tsx';
import { useClose, useOverlays } from '../ui/overlays.tsx';
import type { ContactEntry } from './entries.ts';

/** With `to`, it adds a chain to that contact. No id is filled in: that of one chain proves nothing on another. */
export function AddContactDialog({ to }: { to?: ContactEntry }) {
  const chains = useTokenChains().filter(({ rid }) => !to?.accounts.some(({ chain }) => chain.rid === rid));
  const { toast } = useOverlays();
  const close = useClose();
  return (
    <Dialog title={to ? `Add a chain for ${visible(to.name)}` : 'Add a contact'}>
      {to && chains.length === 0 ? (
        <DialogMessage>This contact has an account saved on every chain that is on.</DialogMessage>
      ) : (
        <NamedAccountForm
          action="Save contact"
          hint={
            to
              ? 'Ask for the id on this chain. The id from another chain may be someone else’s here.'
              : 'If you give a key or an address, the name also shows wherever that person signs.'
          }
          chains={chains}
          name={to?.name}
          onSubmit={async (account) => {
            const { hasAccount } = await call('contacts.save', account);
            if (!hasAccount) toast('Saved the key. It has no account of its own on this chain.');
          }}
          onDone={() => close?.()}
        />
      )}
    </Dialog>
  );
}
