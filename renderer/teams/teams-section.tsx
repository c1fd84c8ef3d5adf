import { Plus, UserPlus, Users } from 'lucide-react';
import { useApiQuery } from '../api/hooks.ts';
import { Button } from '../ui/button.tsx';
import { useOverlays } from '../ui/overlays.tsx';
import { IconBadge, Row, Section } from '../ui/page.tsx';
import { JoinTeamDialog, NewTeamDialog } from './new-team-dialogs.tsx';
import { TeamRow } from './team-row.tsx';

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
      {teams.map((team) => (
        <TeamRow key={team.id} team={team} />
      ))}
    </Section>
  );
}
