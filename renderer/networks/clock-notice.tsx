import { useQuery } from '@tanstack/react-query';
import { ClockAlert } from 'lucide-react';
import { Button } from 'react-aria-components';
import type { WrongClock } from '../../shared/contract/networks.ts';
import { visible } from '../../shared/text.ts';
import { durationInWords } from '../../shared/time.ts';
import { queryOf } from '../api/cache.ts';
import { Dialog, DoneActions } from '../ui/dialog.tsx';
import { DAY, HOUR, MINUTE } from '../ui/durations.ts';
import { useOverlays } from '../ui/overlays.tsx';

const CONSEQUENCES = {
  ahead:
    'Deadlines and the ends of logins are counted from this clock, so what you sign now stays valid for longer than you mean it to.',
  behind: 'Deadlines are counted from this clock, so chains and relays may refuse what you sign as too late.',
};

/** In the sidebar, for as long as a chain's blocks contradict this computer's clock. */
export function ClockNotice() {
  const { data: wrong } = useQuery(queryOf('networks.wrongClock', {}));
  const { open } = useOverlays();
  if (!wrong) return null;
  return (
    <Button className="nav-item" onPress={() => open(<ClockDialog {...wrong} />)}>
      <ClockAlert />
      Check your clock
    </Button>
  );
}

function ClockDialog({ chain, aheadBy }: WrongClock) {
  const direction = aheadBy > 0 ? 'ahead' : 'behind';
  return (
    <Dialog title="This computer’s clock seems wrong">
      <p>
        By the blocks of <bdi>{visible(chain.name)}</bdi>, it is about{' '}
        {approximateDuration(Math.abs(aheadBy))} {direction}. {CONSEQUENCES[direction]}
      </p>
      <p className="muted">
        Set the date, the time and the time zone in your system’s settings. If they are right, that chain’s
        node has the wrong time or is catching up.
      </p>
      <DoneActions />
    </Dialog>
  );
}

function approximateDuration(time: number): string {
  const unit = [DAY, HOUR].find((each) => time >= 0.9 * each) ?? MINUTE;
  return durationInWords(Math.round(time / unit) * unit);
}
