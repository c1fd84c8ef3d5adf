import { Plus, UserPlus, Users } from 'lucide-react';
import { useApiQuery } from '../api/hooks.ts';
import { Button } from '../ui/button.tsx';
import { useOverlays } from '../ui/overlays.tsx';
import { EmptyState, Page } from '../ui/page.tsx';
import { JoinTeamDialog, NewTeamDialog } from './new-team-dialogs.tsx';
import { TeamRow } from './team-row.tsx';

export function TeamsScreen() {
  const teams = useApiQuery('teams.list', {});
  const { open } = useOverlays();
  return (
    <Page
      title="Teams"
      actions={
        <>
          <Button icon={UserPlus} onPress={() => open(<JoinTeamDialog />)}>
            Join a team
          </Button>
          <Button variant="primary" icon={Plus} onPress={() => open(<NewTeamDialog />)}>
            New team
          </Button>
        </>
      }
    >
      <div className="card">
        {teams.length === 0 && (
          <EmptyState icon={Users} title="No team yet">
            A team is for an account that several people sign for. Payments to approve reach your colleagues
            by themselves, over a shared folder or your own relays.
          </EmptyState>
        )}
        {teams.map((team) => (
          <TeamRow key={team.id} team={team} />
        ))}
      </div>
    </Page>
  );
}
