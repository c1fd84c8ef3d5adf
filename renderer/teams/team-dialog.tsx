import './teams.css';
import { Crown, FolderOpen, LogOut, RotateCw, UserMinus, UserPlus } from 'lucide-react';
import type { ReactNode } from 'react';
import type { InvitationView, MemberView, TeamView } from '../../shared/contract/teams.ts';
import { visible } from '../../shared/text.ts';
import { formatTime } from '../../shared/time.ts';
import { call } from '../api/call.ts';
import { useAction, useApiQuery } from '../api/hooks.ts';
import { Button } from '../ui/button.tsx';
import { Dialog, DialogMessage, FormDialog } from '../ui/dialog.tsx';
import { Form } from '../ui/form.tsx';
import { CopyButton, PartyLabel } from '../ui/id.tsx';
import { MenuItem, MoreMenu } from '../ui/menu.tsx';
import { FailureNotice, FailureText, Notice, Tag } from '../ui/notice.tsx';
import { useClose, useOverlays } from '../ui/overlays.tsx';
import { LoadingMessage } from '../ui/progress.tsx';

/** Gives a handler that runs the work, and shows its failure in the dialog. */
type Perform = (work: () => Promise<unknown>) => () => void;

export function TeamDialog({ id }: { id: string }) {
  return (
    <Dialog wide title="Team">
      <Team id={id} />
    </Dialog>
  );
}

function Team({ id }: { id: string }) {
  const team = useApiQuery('teams.list', {}).find((each) => each.id === id);
  const { keys } = useApiQuery('keys.list', {});
  const { open, toast } = useOverlays();
  const close = useClose();
  const action = useAction((work: () => Promise<unknown>) => work());
  const perform: Perform = (work) => () => action.run(work);
  if (!team) return <DialogMessage>This wallet is no longer in that team.</DialogMessage>;

  const { name, status, carrier, trouble, joining } = team;
  const own = team.members.find(({ isSelf }) => isSelf)?.signer;
  const hasLostKey = status === 'member' && !keys.some((key) => key.id === own && !key.isLeaked);
  async function chooseFolder() {
    const picked = await call('system.pickFile', { kind: 'folder' });
    if (picked) await call('teams.setFolder', { id, folder: picked.file });
  }
  return (
    <>
      <div>
        <h3>{visible(name)}</h3>
        <p className="small truncate">
          {carrier.kind === 'folder' ? 'Shared folder' : 'Relays'}: {visible(carrier.place)}
        </p>
      </div>
      {status === 'removed' && (
        <Notice tone="caution">The admin has removed you. You get nothing new from this team.</Notice>
      )}
      {hasLostKey && (
        <Notice tone="danger">
          Your colleagues know you by a key that has leaked or is no longer here. Have the admin remove you,
          then leave and join again with your new key.
        </Notice>
      )}
      {trouble && (
        <Notice tone="caution" role="status">
          <FailureText failure={trouble} />
          {carrier.kind === 'folder' && (
            <div className="notice-action">
              <Button onPress={perform(chooseFolder)}>Choose the folder again…</Button>
            </div>
          )}
        </Notice>
      )}
      {joining && (joining.code || !trouble) && <Joining id={id} joining={joining} perform={perform} />}
      {team.invitations.map((invitation) => (
        <Invitation key={invitation.id} id={id} invitation={invitation} perform={perform} />
      ))}
      {status === 'member' && (
        <fieldset className="group">
          <legend>Members</legend>
          {team.members.map((member) => (
            <Member key={member.key} team={team} member={member} />
          ))}
          {team.isAdmin && team.invitations.length === 0 && (
            <p className="small">
              Once everyone is in, “New joint account” on Home starts from these members.
            </p>
          )}
        </fieldset>
      )}
      {[...team.refused.entries()].map(([position, { member, at, cause }]) => (
        <Notice key={position} tone="caution">
          A message from {visible(member)} was refused on {formatTime(at)}. {visible(cause)}
        </Notice>
      ))}
      <FailureNotice failure={action.failure} />
      <div className="actions">
        <div className="grow">
          <MoreMenu about="this team">
            {status === 'member' && (
              <MenuItem
                icon={RotateCw}
                label="Post everything again"
                onAction={perform(() =>
                  call('teams.postAgain', { id }).then(() => toast('Posting it again')),
                )}
              />
            )}
            {carrier.kind === 'folder' && (
              <MenuItem icon={FolderOpen} label="Choose the folder again…" onAction={perform(chooseFolder)} />
            )}
            <MenuItem
              destructive
              icon={LogOut}
              label="Leave the team…"
              onAction={() => open(<LeaveDialog team={team} />)}
            />
          </MoreMenu>
        </div>
        {joining && (!joining.code || joining.isConfirmed) && (
          <Button onPress={perform(() => call('teams.leave', { id }).then(close))}>Stop joining</Button>
        )}
        <Button onPress={close}>Close</Button>
        {team.isAdmin && (
          <Button
            variant={team.invitations.length > 0 ? 'plain' : 'primary'}
            icon={UserPlus}
            onPress={perform(() => call('teams.invite', { id }))}
          >
            Invite someone
          </Button>
        )}
      </div>
    </>
  );
}

function Member({ team: { id, isAdmin }, member }: { team: TeamView; member: MemberView }) {
  const { open } = useOverlays();
  const name = visible(member.name);
  const confirm = (title: string, action: 'Remove' | 'Hand over', text: string) => () =>
    open(
      <Dialog title={title}>
        <Form
          destructive
          action={action}
          otherActions={<Button onPress={() => open(<TeamDialog id={id} />)}>Cancel</Button>}
          onSubmit={async () => {
            await call(action === 'Remove' ? 'teams.remove' : 'teams.makeAdmin', { id, member: member.key });
            open(<TeamDialog id={id} />);
          }}
        >
          <p>{text}</p>
        </Form>
      </Dialog>,
    );
  return (
    <div className="inline">
      <PartyLabel party={{ id: member.signer, name }} />
      {member.isSelf && <Tag>You</Tag>}
      {member.isAdmin && <Tag tone="accent">Admin</Tag>}
      {isAdmin && !member.isSelf && (
        <MoreMenu about={name}>
          <MenuItem
            icon={Crown}
            label="Make admin…"
            onAction={confirm(
              `Make ${name} the admin`,
              'Hand over',
              `A team has one admin. From then on only ${name} can invite and remove members, you included.`,
            )}
          />
          <MenuItem
            destructive
            icon={UserMinus}
            label="Remove from the team…"
            onAction={confirm(
              `Remove ${name}`,
              'Remove',
              `The team gets a new key, so ${name} can read nothing new, and their open proposals are withdrawn. They can still sign for your joint accounts until you choose “Replace a member” under Access.`,
            )}
          />
        </MoreMenu>
      )}
    </div>
  );
}

function Invitation({
  id,
  invitation,
  perform,
}: {
  id: string;
  invitation: InvitationView;
  perform: Perform;
}) {
  const { applicant, text, expiresAt } = invitation;
  const cancel = perform(() => call('teams.cancelInvitation', { id, invitation: invitation.id }));
  if (!applicant) {
    return (
      <fieldset className="group">
        <legend>Invitation</legend>
        <p className="muted">
          Send it to one colleague, by chat or mail. They paste it under Teams → Join a team, and a code then
          appears here. It expires {formatTime(expiresAt)}.
        </p>
        <div className="inline">
          <CopyButton text={text}>Copy the invitation</CopyButton>
          <Button variant="quiet" onPress={cancel}>
            Cancel it
          </Button>
        </div>
      </fieldset>
    );
  }
  const { name, signer, code } = applicant;
  return (
    <CodeComparison
      other={name}
      code={code}
      onSame={perform(() => call('teams.admit', { id, invitation: invitation.id, code }))}
      onDifferent={cancel}
    >
      <PartyLabel party={{ id: signer, name }} />
    </CodeComparison>
  );
}

function Joining({
  id,
  joining,
  perform,
}: {
  id: string;
  joining: NonNullable<TeamView['joining']>;
  perform: Perform;
}) {
  const { admin, code, isConfirmed } = joining;
  if (!code)
    return (
      <LoadingMessage>{`Waiting for ${visible(admin)}’s wallet to answer. It must be open.`}</LoadingMessage>
    );
  if (isConfirmed)
    return (
      <LoadingMessage>{`Waiting for ${visible(admin)} to confirm the code, ${code}, and let you in.`}</LoadingMessage>
    );
  return (
    <CodeComparison
      other={admin}
      code={code}
      onSame={perform(() => call('teams.confirmCode', { id, code }))}
      onDifferent={perform(() => call('teams.leave', { id }))}
    />
  );
}

interface ComparisonProps {
  other: string;
  code: string;
  onSame(): void;
  onDifferent(): void;
  children?: ReactNode;
}

function CodeComparison({ other, code, onSame, onDifferent, children }: ComparisonProps) {
  return (
    <fieldset className="group">
      <legend>Compare this code with {visible(other)}</legend>
      {children}
      <p className="team-code">{code}</p>
      <p className="muted">
        Read it aloud, in person or on a call where you know their voice. If their code is different, someone
        else is in between: start again with a new invitation.
      </p>
      <div className="inline">
        <Button variant="primary" onPress={onSame}>
          The codes match
        </Button>
        <Button onPress={onDifferent}>They differ</Button>
      </div>
    </fieldset>
  );
}

function LeaveDialog({ team: { id, name } }: { team: TeamView }) {
  return (
    <FormDialog
      destructive
      title={`Leave ${visible(name)}`}
      action="Leave"
      onSubmit={() => call('teams.leave', { id })}
    >
      <p>
        This wallet stops reading the team’s inbox, and coming back takes a new invitation. Your keys,
        accounts and notes stay. Ask the admin to remove you too, so that the team’s key changes.
      </p>
    </FormDialog>
  );
}
