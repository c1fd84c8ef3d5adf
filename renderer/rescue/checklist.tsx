import { useQuery, useSuspenseQuery } from '@tanstack/react-query';
import { Archive, Check, CircleAlert, PackageOpen, TriangleAlert, Users } from 'lucide-react';
import type { RescuePurpose, RescueState, RescueStep } from '../../shared/contract/rescue.ts';
import { Cause, toFailure } from '../../shared/errors.ts';
import { visible } from '../../shared/text.ts';
import { queryOf, queryWithTopic } from '../api/cache.ts';
import { call } from '../api/call.ts';
import { useReviewAction } from '../review/use-review.ts';
import { Button } from '../ui/button.tsx';
import { DoneActions } from '../ui/dialog.tsx';
import { FailureNotice, Notice, Tag } from '../ui/notice.tsx';
import { onDemand } from '../ui/on-demand.tsx';
import { useOverlays } from '../ui/overlays.tsx';
import { IconBadge, Row, Section } from '../ui/page.tsx';
import { partyName } from '../ui/party-name.ts';
import { LoadingMessage, Spinner } from '../ui/progress.tsx';
import type { Status } from '../ui/status-panel.tsx';

const SaveBackupDialog = onDemand(async () => (await import('../backup/backup.tsx')).SaveBackupDialog);

export const CHECKLIST_TITLE = 'What is safe now';

const STATUSES: Record<RescueState, Status> = {
  working: { label: 'Under way', icon: Spinner },
  done: { label: 'Safe', icon: Check, tone: 'accent' },
  emptied: { label: 'Emptied', icon: PackageOpen, tone: 'caution' },
  joint: { label: 'Needs the other members', icon: Users, tone: 'caution' },
  failed: { label: 'Not safe', icon: CircleAlert, tone: 'danger' },
};
const ROTATION_LABELS: Partial<Record<RescueState, string>> = { done: 'Replaced', failed: 'Not replaced' };

/** Each reading of the accounts can change them. */
export const stepsQuery = (purpose: RescuePurpose) => queryWithTopic('accounts', 'rescue.steps', { purpose });

export function Checklist({ purpose }: { purpose: RescuePurpose }) {
  const steps = useSuspenseQuery(stepsQuery(purpose)).data;
  const retry = useReviewAction(() => call('rescue.request', { leaked: [] }));
  const isWorking = steps.some(({ state }) => state === 'working');
  const isOver = purpose === 'rescue' && !isWorking;
  return (
    <>
      {steps.length > 0 ? (
        <Section title="Accounts">
          {steps.map((step) => (
            <StepRow key={step.chain.rid + step.account.id} step={step} purpose={purpose} />
          ))}
        </Section>
      ) : (
        <p className="muted">The old key can act for no account on the chains that answered.</p>
      )}
      {isOver && <LooseEnds />}
      {isOver && steps.some(({ state }) => state === 'done') && <NextStep />}
      {retry.failure?.name === Cause.nothingToRescue ? (
        <Notice tone="info" role="status">
          {retry.failure.message}
        </Notice>
      ) : (
        <FailureNotice failure={retry.failure} />
      )}
      <DoneActions label={isWorking ? 'Close' : 'Done'}>
        {isWorking && <p className="small grow">This goes on if you close it, and after a restart.</p>}
        {isOver && (
          <Button isPending={retry.pending} onPress={() => retry.run()}>
            Run the rescue again
          </Button>
        )}
      </DoneActions>
    </>
  );
}

function StepRow({
  step: { chain, account, ref, state, note },
  purpose,
}: {
  step: RescueStep;
  purpose: RescuePurpose;
}) {
  const propose = useReviewAction(() => call('rescue.propose', { account: ref }));
  const { label, icon, tone } = STATUSES[state];
  return (
    <>
      <Row
        icon={<IconBadge icon={icon} tone={tone} />}
        title={
          <>
            <bdi>{partyName(account)}</bdi>
            <bdi className="small">{visible(chain.name)}</bdi>
            <Tag tone={tone}>{(purpose === 'rotation' && ROTATION_LABELS[state]) || label}</Tag>
          </>
        }
        detail={visible(note)}
      >
        {state === 'joint' && (
          <Button isPending={propose.pending} onPress={() => propose.run()}>
            Propose
          </Button>
        )}
      </Row>
      <FailureNotice failure={propose.failure} />
    </>
  );
}

function NextStep() {
  const { open } = useOverlays();
  return (
    <Section title="From now on">
      <Row
        icon={<IconBadge icon={Archive} />}
        title="Keep the new recovery phrase"
        detail="The old phrase and older backups do not have the new keys."
      >
        <Button onPress={() => open(<SaveBackupDialog />)}>Save a backup</Button>
      </Row>
    </Section>
  );
}

function LooseEnds() {
  const { data: ends, error } = useQuery({ ...queryOf('rescue.looseEnds', {}), gcTime: 0 });
  if (error) return <FailureNotice failure={toFailure(error)} />;
  if (!ends) return <LoadingMessage>Reading each chain again…</LoadingMessage>;
  if (ends.length === 0) return null;
  return (
    <Section title="What new keys do not protect">
      {ends.map(({ title, advice }) => (
        <Row
          key={title}
          icon={<IconBadge icon={TriangleAlert} tone="caution" />}
          title={title}
          detail={advice}
        />
      ))}
    </Section>
  );
}
