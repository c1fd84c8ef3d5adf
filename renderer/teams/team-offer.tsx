import { Users } from 'lucide-react';
import { useApiQuery } from '../api/hooks.ts';
import { Button } from '../ui/button.tsx';
import { useOverlays } from '../ui/overlays.tsx';
import { NewTeamDialog } from './new-team-dialogs.tsx';

/** For someone who is about to share an account, and has no team. */
export function TeamOffer() {
  const teams = useApiQuery('teams.list', {});
  const { open } = useOverlays();
  if (teams.length > 0) return null;
  return (
    <div className="inline">
      <p className="muted grow">Form a team first, and nobody has to copy keys or pass files around.</p>
      <Button icon={Users} onPress={() => open(<NewTeamDialog />)}>
        New team
      </Button>
    </div>
  );
}
