import { Users } from 'lucide-react';
import type { TeamView } from '../../shared/contract/teams.ts';
import { visible } from '../../shared/text.ts';
import { Button } from '../ui/button.tsx';
import { Tag } from '../ui/notice.tsx';
import { useOverlays } from '../ui/overlays.tsx';
import { IconBadge, Row } from '../ui/page.tsx';
import { TeamDialog } from './team-dialog.tsx';

export function TeamRow({ team }: { team: TeamView }) {
  const { open } = useOverlays();
  const alert = alertOf(team);
  return (
    <Row
      icon={<IconBadge icon={Users} />}
      title={
        <>
          <bdi>{visible(team.name)}</bdi>
          {alert && <Tag tone="caution">{alert}</Tag>}
        </>
      }
      detail={visible(team.trouble?.message ?? team.members.map(({ name }) => name).join(', '))}
    >
      <Button aria-label={`Open ${visible(team.name)}`} onPress={() => open(<TeamDialog id={team.id} />)}>
        Open
      </Button>
    </Row>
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
