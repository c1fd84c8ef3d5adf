import { Contacts } from '../settings/contacts.tsx';
import { Page } from '../ui/page.tsx';

export function ContactsScreen() {
  return (
    <Page title="Contacts">
      <Contacts />
    </Page>
  );
}
