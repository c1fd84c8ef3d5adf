import { BookUser, Download, Import, Plus } from 'lucide-react';
import { useMemo, useState } from 'react';
import { matchesWords } from '../../shared/search.ts';
import { call } from '../api/call.ts';
import { useAction, useApiQuery } from '../api/hooks.ts';
import { useNavigation } from '../navigation/navigation.ts';
import { Button } from '../ui/button.tsx';
import { Field } from '../ui/field.tsx';
import { FailureNotice } from '../ui/notice.tsx';
import { useOverlays, useToastSaved } from '../ui/overlays.tsx';
import { EmptyState, Page } from '../ui/page.tsx';
import { usePage } from '../ui/pager.tsx';
import { AddContactDialog } from './add-dialog.tsx';
import { ContactRow } from './contact-row.tsx';
import { type ContactEntry, entriesOf } from './entries.ts';
import { ImportContactsDialog } from './import-dialog.tsx';

const PAGE_SIZE = 20;
const SEARCHED_FROM = 8;

export function ContactsScreen() {
  const contacts = useApiQuery('contacts.list', {});
  const signers = useApiQuery('contacts.signers', {});
  const networks = useApiQuery('networks.list', {});
  const entries = useMemo(() => {
    const people = signers.filter(({ source }) => source === 'person');
    return entriesOf(
      contacts,
      people,
      networks.flatMap(({ chains }) => chains),
    );
  }, [contacts, signers, networks]);
  const wanted = useNavigation().route.contact;
  const { open } = useOverlays();
  const toastSaved = useToastSaved();
  const save = useAction(() => call('contacts.export', {}).then(toastSaved));
  return (
    <Page
      title="Contacts"
      actions={
        <>
          <Button icon={Import} onPress={() => open(<ImportContactsDialog />)}>
            Import
          </Button>
          {entries.length > 0 && (
            <Button icon={Download} isPending={save.pending} onPress={() => save.run()}>
              Export
            </Button>
          )}
          <Button variant="primary" icon={Plus} onPress={() => open(<AddContactDialog />)}>
            Add a contact
          </Button>
        </>
      }
    >
      <FailureNotice failure={save.failure} />
      {entries.length > 0 ? (
        <ContactList key={wanted} entries={entries} wanted={wanted} />
      ) : (
        <div className="card">
          <EmptyState icon={BookUser} title="No contacts yet">
            Add the people whom you pay or sign with. You can then send to a name, and reviews show it.
          </EmptyState>
        </div>
      )}
    </Page>
  );
}

function matches({ name, accounts, keys }: ContactEntry, typed: string): boolean {
  const text = [name, ...keys, ...accounts.flatMap(({ chain, accountId }) => [chain.name, accountId])].join(
    ' ',
  );
  return name.toLowerCase().includes(typed.toLowerCase()) || matchesWords(text, typed);
}

const placesOf = ({ accounts, keys }: ContactEntry) => [
  ...accounts.map(({ chain, accountId }) => chain.rid + accountId),
  ...keys,
];

/** The contact that the route names comes first, and open. */
function ContactList({ entries, wanted }: { entries: ContactEntry[]; wanted: string | undefined }) {
  const [search, setSearch] = useState('');
  // A row is known by its ids, which a new name leaves as they are.
  const [opened, setOpened] = useState(() => entries.filter(({ name }) => name === wanted).flatMap(placesOf));
  const [leading] = useState(opened);
  const isIn = (places: string[], entry: ContactEntry) =>
    places.length > 0 && placesOf(entry).some((place) => places.includes(place));
  function fold(entry: ContactEntry, isOpen: boolean) {
    const places = placesOf(entry);
    setOpened(isOpen ? [...opened, ...places] : opened.filter((place) => !places.includes(place)));
  }
  const isLong = entries.length >= SEARCHED_FROM;
  const typed = isLong ? search.trim() : '';
  const found = entries
    .filter((entry) => !typed || matches(entry, typed))
    .sort((a, b) => Number(isIn(leading, b)) - Number(isIn(leading, a)));
  const { shown, pager } = usePage(found, PAGE_SIZE, 'contacts');
  return (
    <>
      {isLong && (
        <div className="inline">
          <div className="grow">
            <Field
              hideLabel
              type="search"
              label="Find a contact"
              placeholder="Find a contact by name, chain or id"
              value={search}
              onChange={setSearch}
            />
          </div>
          {pager}
        </div>
      )}
      <div className="card">
        <ul aria-label="Contacts">
          {shown.map((entry) => (
            <ContactRow
              key={placesOf(entry)[0]}
              entry={entry}
              isOpen={isIn(opened, entry)}
              onChange={(isOpen) => fold(entry, isOpen)}
            />
          ))}
        </ul>
        {shown.length === 0 && <p className="padded muted">No contact matches.</p>}
      </div>
    </>
  );
}
