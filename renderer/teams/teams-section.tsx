import { Plus, UserPlus, Users } from 'lucide-react';
import type { TeamView } from '../../shared/contract/teams.ts';
import { visible } from '../../shared/text.ts';
import { useApiQuery } from '../api/hooks.ts';
import { Button } from '../ui/button.tsx';
import { Tag } from '../ui/notice.tsx';
import { useOverlays } from '../ui/overlays.tsx';
import { IconBadge, Row, Section } from '../ui/page.tsx';
import { JoinTeamDialog, NewTeamDialog } from './new-team-dialogs.tsx';
import { TeamDialog } from './team-dialog.tsx';

export function TeamsSection() {
  const teams = useApiQuery('teams.list', {});
  const { open } = useOverlays();
  return (
    <Section
      title="Teams"
      actions={
        <>
          <Button variant="quiet" icon={UserPlus} onPress={() => open(<JoinTeamDialog />)}>
            Join a team
          </Button>
          <Button variant="quiet" icon={Plus} onPress={() => open(<NewTeamDialog />)}>
            New team
          </Button>
        </>
      }
    >
      {teams.length === 0 && (
        <Row
          icon={<IconBadge icon={Users} />}
          title="No team"
          detail="In a team, proposals and signatures reach your colleagues by themselves, over a shared folder or your own relays."
        />
      )}
      {teams.map((team) => {
        const alert = alertOf(team);
        return (
          <Row
            key={team.id}
            icon={<IconBadge icon={Users} />}
            title={
              <>
                <bdi>{visible(team.name)}</bdi>
                {alert && <Tag tone="caution">{alert}</Tag>}
              </>
            }
            detail={visible(team.trouble?.message ?? team.members.map(({ name }) => name).join(', '))}
          >
            <Button
              aria-label={`Open ${visible(team.name)}`}
              onPress={() => open(<TeamDialog id={team.id} />)}
            >
              Open
            </Button>
          </Row>
        );
      })}
    </Section>
  );
}

function alertOf({ status, joining, invitations, trouble, refused }: TeamView): string | null {
  if (status === 'removed') return 'You were removed';
  if (trouble) return 'Held up';
  if (invitations.some(({ applicant }) => applicant) || (joining?.code && !joining.isConfirmed))
    return 'Compare the code';
  if (joining) return 'Joining';
  return refused.length > 0 ? 'A message was refused' : null;
}
