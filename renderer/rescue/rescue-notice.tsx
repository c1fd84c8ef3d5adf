import { useQuery } from '@tanstack/react-query';
import { ShieldAlert } from 'lucide-react';
import type { AlarmView } from '../../shared/contract/alarms.ts';
import { type AccountRef, sameAccount } from '../../shared/contract/call.ts';
import { pluralize } from '../../shared/plural.ts';
import { Button } from '../ui/button.tsx';
import { Dialog } from '../ui/dialog.tsx';
import { Notice } from '../ui/notice.tsx';
import { useOverlays } from '../ui/overlays.tsx';
import { IconBadge, Row } from '../ui/page.tsx';
import { CHECKLIST_TITLE, Checklist, stepsQuery } from './checklist.tsx';

const useSteps = () => useQuery(stepsQuery('rescue')).data ?? [];

export function ChecklistButton() {
  const { open } = useOverlays();
  const dialog = (
    <Dialog wide title={CHECKLIST_TITLE}>
      <Checklist purpose="rescue" />
    </Dialog>
  );
  return <Button onPress={() => open(dialog)}>See what is safe</Button>;
}

/** Stays on Home for as long as something can be done about a leaked key. */
export function UnfinishedRescue() {
  const unsafe = useSteps().filter(({ isOpen }) => isOpen);
  if (unsafe.length === 0) return null;
  return (
    <div className="card">
      <Row
        icon={<IconBadge icon={ShieldAlert} tone="danger" />}
        title={`A leaked key can still act for ${pluralize(new Set(unsafe.map(({ account }) => account.id)).size, 'account')}`}
        detail={
          unsafe.some(({ state }) => state === 'working')
            ? 'The rescue is under way.'
            : 'The rescue is not finished.'
        }
      >
        <ChecklistButton />
      </Row>
    </div>
  );
}

export function LeakedAccountNotice({ account }: { account: AccountRef }) {
  if (!useSteps().some(({ ref, state }) => sameAccount(account)(ref) && state !== 'done')) return null;
  return <Notice tone="danger">A leaked key can act for this account. Have nothing sent to it.</Notice>;
}

/** Tells whether a rescue has shut the old keys out of an alarm's account since its last line. */
export function useIsRescued(): (alarm: AlarmView) => boolean {
  const steps = useSteps();
  return ({ account, lines }) => {
    const time = Math.max(...lines.map(({ timestamp }) => timestamp));
    return steps.some(({ ref, safeSince }) => sameAccount(account)(ref) && (safeSince ?? -1) >= time);
  };
}
