import { useState } from 'react';
import type { Output } from '../../shared/contract/index.ts';
import { LOCAL_SET } from '../../shared/contract/relays.ts';
import { LatchkeyError } from '../../shared/errors.ts';
import { shortId } from '../../shared/ids.ts';
import { offeredKeys } from '../../shared/offered-keys.ts';
import { visible } from '../../shared/text.ts';
import { call } from '../api/call.ts';
import { useApiQuery } from '../api/hooks.ts';
import { optionsOf, Select } from '../ui/choice.tsx';
import { Dialog } from '../ui/dialog.tsx';
import { Field } from '../ui/field.tsx';
import { FileField, pickedFile } from '../ui/file-field.tsx';
import { Form, type ReadField } from '../ui/form.tsx';
import { useOverlays } from '../ui/overlays.tsx';
import { TeamDialog } from './team-dialog.tsx';

const FOLDER = 'a shared folder';

/** The fields for who the user is in a team, and how to read them. */
function useProfile() {
  const { keys } = offeredKeys(useApiQuery('keys.list', {}));
  const [signer, setSigner] = useState((keys.find(({ kind }) => kind === 'chromia') ?? keys[0])?.id);
  const fields = (
    <>
      <Field name="memberName" label="Your name" hint="Your colleagues see it beside your key." />
      <Select
        label="Key that you sign with"
        options={keys.map(({ id, name }) => ({ id, value: id, text: `${visible(name)} · ${shortId(id)}` }))}
        chosen={signer ?? null}
        onChange={setSigner}
      />
    </>
  );
  function read(field: ReadField) {
    if (!signer) throw new LatchkeyError('This wallet has no key to sign with. Add one under Access → Keys.');
    if (!field('memberName').trim()) throw new LatchkeyError('Enter your name.');
    return { signer, memberName: field('memberName') };
  }
  return { fields, read };
}

export function NewTeamDialog() {
  return (
    <Dialog title="New team">
      <NewTeamForm />
    </Dialog>
  );
}

function NewTeamForm() {
  const sets = useApiQuery('relays.list', {}).filter(({ id }) => id !== LOCAL_SET);
  const [place, setPlace] = useState(sets[0]?.id ?? FOLDER);
  const profile = useProfile();
  const { open } = useOverlays();
  async function create(field: ReadField) {
    if (!field('name').trim()) throw new LatchkeyError('Enter the team’s name.');
    const member = profile.read(field);
    const carrier = place === FOLDER ? { folder: pickedFile(field, 'folder') } : { relays: place };
    const id = await call('teams.create', { name: field('name'), ...member, carrier });
    open(<TeamDialog id={id} />);
  }
  return (
    <Form action="Create" onSubmit={create}>
      <Field name="name" label="Team’s name" autoFocus />
      {profile.fields}
      {sets.length > 0 && (
        <Select
          label="Messages travel over"
          options={optionsOf(...sets.map(({ id, name }): [string, string] => [id, name]), [
            FOLDER,
            'A shared folder',
          ])}
          chosen={place}
          onChange={setPlace}
        />
      )}
      {place === FOLDER && <FileField kind="folder" />}
      <p className="small">
        {place === FOLDER &&
          'Choose a folder that all of you can write to, in Dropbox, Syncthing or on a network drive. '}
        Messages are encrypted, so only members can read them.
        {sets.length === 0 && ' To use relays instead, import their set under Relays first.'}
      </p>
    </Form>
  );
}

type Invited = Output<'teams.readInvitation'> & { invitation: string };

export function JoinTeamDialog() {
  const [invited, setInvited] = useState<Invited>();
  const read = async (invitation: string) =>
    setInvited({ ...(await call('teams.readInvitation', { invitation })), invitation });
  return (
    <Dialog title={invited ? `Join ${visible(invited.name)}` : 'Join a team'}>
      {invited ? (
        <JoinForm {...invited} />
      ) : (
        <Form action="Continue" onSubmit={(field) => read(field('invitation'))}>
          <Field
            name="invitation"
            label="Invitation"
            variant="code"
            rows={5}
            autoFocus
            hint="Paste what the team’s admin has sent you."
          />
        </Form>
      )}
    </Dialog>
  );
}

function JoinForm({ invitation, admin, relays }: Invited) {
  const profile = useProfile();
  const { open } = useOverlays();
  async function join(field: ReadField) {
    const folder = relays ? null : pickedFile(field, 'folder');
    open(<TeamDialog id={await call('teams.join', { invitation, folder, ...profile.read(field) })} />);
  }
  return (
    <Form action="Join" onSubmit={join}>
      <p className="muted">
        The invitation says that it is from <bdi>{visible(admin)}</bdi>. Next you compare a code with them, to
        be sure.
      </p>
      {profile.fields}
      {!relays && <FileField kind="folder" />}
      <p className="small">
        {relays
          ? `Latchkey will contact the team’s relays: ${visible(relays.join(', '))}.`
          : 'Choose the folder that the team shares, as it is on this computer.'}
      </p>
    </Form>
  );
}
