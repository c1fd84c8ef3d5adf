import './relays.css';
import { CircleCheck, CircleDashed, CircleHelp, CircleX, Download } from 'lucide-react';
import type { BroadcastView } from '../../shared/contract/relays.ts';
import { type RelayProgress, STAGES, type Stage } from '../../shared/relays.ts';
import { call } from '../api/call.ts';
import { useAction, useApiQuery } from '../api/hooks.ts';
import { Button } from '../ui/button.tsx';
import { DialogMessage, DoneActions } from '../ui/dialog.tsx';
import { FailureNotice, FailureText, NodeWords } from '../ui/notice.tsx';
import { useToastSaved } from '../ui/overlays.tsx';
import { Spinner } from '../ui/progress.tsx';
import { type Status, StatusPanel } from '../ui/status-panel.tsx';

const STAGE_LABELS: Record<(typeof STAGES)[number], [step: string, doing: string]> = {
  accepting: ['Checked', 'Checking the batch'],
  checking: ['Relays healthy', 'Looking for healthy relays'],
  asking: ['Accepted', 'Asking the relays to accept it'],
  sending: ['In a block', 'Waiting for a block'],
  verifying: ['Proven', 'Checking the proof'],
};

const RELAY_STATUSES: Record<RelayProgress['state'], Status> = {
  waiting: { label: 'No answer yet', icon: CircleDashed },
  healthy: { label: 'Healthy', icon: CircleDashed },
  accepted: { label: 'Accepted it', icon: CircleCheck },
  received: { label: 'Has the batch', icon: CircleCheck },
  signed: { label: 'Signed the block', icon: CircleCheck, tone: 'accent' },
  down: { label: 'Not answering', icon: CircleX, tone: 'danger' },
  refused: { label: 'Refused it', icon: CircleX, tone: 'danger' },
};

export function broadcastStatus({ stage, resent }: BroadcastView): Status {
  if (resent === 'committed') return { label: 'Stored by a later batch', icon: CircleCheck, tone: 'accent' };
  if (resent && resent !== 'failed') return { label: 'Sent anew', icon: Spinner };
  if (stage === 'committed') return { label: 'Stored', icon: CircleCheck, tone: 'accent' };
  if (stage === 'failed') return { label: 'Not stored', icon: CircleX, tone: 'danger' };
  if (stage === 'unknown') return { label: 'Not known yet', icon: CircleHelp, tone: 'caution' };
  return { label: STAGE_LABELS[stage][1], icon: Spinner };
}

/** Follows a batch for as long as it is open. Closing it stops nothing. */
export function LiveBroadcast({ id }: { id: string }) {
  const broadcast = useApiQuery('relayBroadcasts.get', { id });
  const toastSaved = useToastSaved();
  const save = useAction(() => call('relayBroadcasts.saveReceipt', { id }).then(toastSaved));
  if (!broadcast) {
    return <DialogMessage>The wallet no longer has a record of this batch.</DialogMessage>;
  }
  const { stage, summary, relays } = broadcast;
  return (
    <>
      <StatusPanel {...broadcastStatus(broadcast)}>
        <Explanation broadcast={broadcast} />
      </StatusPanel>
      {stage !== 'failed' && <BroadcastStages stage={stage} />}
      <div className="relay-tiles">
        {relays.map((relay) => (
          <RelayProgressTile key={relay.name} relay={relay} />
        ))}
      </div>
      <ul className="stack tight">
        {[...summary.entries()].map(([position, sentence]) => (
          <li key={position}>{sentence}</li>
        ))}
      </ul>
      <FailureNotice failure={save.failure} />
      <DoneActions>
        {stage === 'failed' && !broadcast.resent && (
          <span className="small grow">You can send it anew under Relays, in Sent.</span>
        )}
        {stage === 'committed' && (
          <Button icon={Download} isPending={save.pending} onPress={() => save.run()}>
            Save the receipt…
          </Button>
        )}
      </DoneActions>
    </>
  );
}

function Explanation({ broadcast: { cause, height, resent } }: { broadcast: BroadcastView }) {
  if (resent) return 'This batch failed, and you sent its records anew. The later batch is in Sent too.';
  if (cause) return <FailureText failure={cause} />;
  if (height === null) return 'You can close this. Latchkey follows it under Relays, also after a restart.';
  return `In block ${height}. Latchkey has checked the proof and the relays’ signatures.`;
}

function BroadcastStages({ stage }: { stage: Exclude<Stage, 'failed'> }) {
  const current =
    stage === 'committed' ? STAGES.length : STAGES.indexOf(stage === 'unknown' ? 'sending' : stage);
  return (
    <ol aria-label="Stages" className="relay-steps">
      {STAGES.map((each, i) => (
        <li key={each} data-done={i < current || undefined} aria-current={i === current ? 'step' : undefined}>
          {STAGE_LABELS[each][0]}
        </li>
      ))}
    </ol>
  );
}

function RelayProgressTile({ relay }: { relay: RelayProgress }) {
  const { label, icon: Icon, tone } = RELAY_STATUSES[relay.state];
  return (
    <section aria-label={relay.name} className="relay-tile" data-tone={tone}>
      <Icon />
      <div className="grow">
        <strong className="truncate">{relay.name}</strong>
        <div className="small">{label}</div>
        {relay.state === 'refused' && <NodeWords failure={relay.cause} />}
      </div>
    </section>
  );
}
