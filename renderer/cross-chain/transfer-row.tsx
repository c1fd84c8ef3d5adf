import './cross-chain.css';
import { Circle, CircleCheck, CircleDot, Undo2 } from 'lucide-react';
import { formatBalance } from '../../shared/assets.ts';
import type { CrossChainTransferView } from '../../shared/contract/cross-chain.ts';
import type { TxRid } from '../../shared/ids.ts';
import { visible } from '../../shared/text.ts';
import { formatTime } from '../../shared/time.ts';
import { call } from '../api/call.ts';
import { useAction, useApiQuery } from '../api/hooks.ts';
import { Button } from '../ui/button.tsx';
import { RowNetworkBadge } from '../ui/network.tsx';
import { FailureNotice, FailureText } from '../ui/notice.tsx';
import { IconBadge, Row } from '../ui/page.tsx';
import { partyName } from '../ui/party-name.ts';
import { TRANSFER_STATUSES } from './statuses.ts';

/** The transfers to other chains that a transaction began, as they go on. */
export function CrossChainTransfersOf({ txRid }: { txRid: TxRid }) {
  return useApiQuery('crossChain.list', {})
    .filter((transfer) => transfer.txRid === txRid)
    .map((transfer) => (
      <div key={transfer.opIndex} className="card">
        <CrossChainTransferRow transfer={transfer} />
      </div>
    ));
}

export function CrossChainTransferRow({ transfer }: { transfer: CrossChainTransferView }) {
  const { txRid, opIndex, chain, to, progress } = transfer;
  const [label, icon, tone] = TRANSFER_STATUSES[progress.state];
  const resume = useAction(() => call('crossChain.resume', { txRid, opIndex }));
  const refund = useAction(() => call('crossChain.refund', { txRid, opIndex }));
  const canRefund = progress.state === 'overdue' || (progress.state === 'unclaimed' && progress.canRecall);
  return (
    <section
      aria-label={`Transfer of ${visible(formatBalance(transfer))} to another chain`}
      className="cross-chain-transfer"
    >
      <Row
        icon={<IconBadge icon={icon} tone={tone} />}
        title={
          <>
            <span aria-live="polite">
              {label}: {visible(formatBalance(transfer))} to <bdi>{partyName(to)}</bdi>
            </span>
            <RowNetworkBadge kind={chain.network.kind} />
          </>
        }
        detail={<Explanation {...transfer} />}
      >
        {(progress.state === 'held up' || progress.state === 'left to another') && (
          <Button isPending={resume.pending} onPress={() => resume.run()}>
            {progress.state === 'held up' ? 'Try now' : 'Finish it now'}
          </Button>
        )}
        {canRefund && (
          <Button icon={Undo2} isPending={refund.pending} onPress={() => refund.run()}>
            Take it back
          </Button>
        )}
      </Row>
      <TransferRoute {...transfer} />
      <FailureNotice failure={resume.failure ?? refund.failure} />
    </section>
  );
}

function TransferRoute({ route, progress: { reached } }: CrossChainTransferView) {
  return (
    <ol aria-label="Route" className="route">
      {[...route.entries()].map(([index, name]) => (
        <li
          key={index}
          aria-current={index === reached ? 'step' : undefined}
          className={index <= reached ? 'reached' : undefined}
        >
          {index < reached ? <CircleCheck /> : index === reached ? <CircleDot /> : <Circle />}
          <bdi>{visible(name)}</bdi>
        </li>
      ))}
    </ol>
  );
}

function Explanation({ progress, route, deadline }: CrossChainTransferView) {
  const [source, target] = [route[0], route.at(-1)].map((name) => visible(name ?? ''));
  switch (progress.state) {
    case 'left to another':
      return 'If the program that began it stops, Latchkey takes over in two minutes.';
    case 'moving':
    case 'returning':
      return `${progress.waitsFor === 'anchoring' ? 'Waiting for the network to confirm the last step to the next chain.' : 'Waiting for the next step’s block.'} It goes on while Latchkey runs, also after a restart.`;
    case 'closing':
      return `The recipient has the tokens. Latchkey is recording that on ${source}.`;
    case 'held up':
      return (
        <>
          <FailureText failure={progress.cause} />
          <p>Latchkey keeps trying. What has not arrived by {formatTime(deadline)} can be taken back.</p>
        </>
      );
    case 'overdue':
      return `It had not reached ${target} by ${formatTime(deadline)}, so it can only go back.`;
    case 'unclaimed':
      return `It waits on ${target} until its recipient opens an account. You can take it back ${progress.canRecall ? 'now' : `after ${formatTime(progress.recallAt)}`}.`;
    case 'arrived':
      return `The recipient has the tokens on ${target}.`;
    case 'refunded':
      return `The tokens are back in your account on ${source}.`;
  }
}
