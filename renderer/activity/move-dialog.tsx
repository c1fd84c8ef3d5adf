import type { Move } from '../../shared/contract/activity.ts';
import type { NetworkKind } from '../../shared/contract/networks.ts';
import { visible } from '../../shared/text.ts';
import { Dialog, DoneActions } from '../ui/dialog.tsx';
import { PartyLabel } from '../ui/id.tsx';
import { NetworkBanner } from '../ui/network.tsx';
import { DescriptionItem, DescriptionList } from '../ui/page.tsx';
import { chainsOf, moveTitle, staysInAccount } from './move-title.ts';
import { MovementDialog } from './movement-dialog.tsx';
import { NoteField } from './note-field.tsx';
import { LaterSteps, Step } from './steps.tsx';

export function MoveDialog({ move, network }: { move: Move; network: NetworkKind }) {
  const { departure, arrival } = move;
  const [source, target] = chainsOf(move);
  return (
    <Dialog wide title="Transfer" banner={<NetworkBanner kind={network} />}>
      <div className="effect">
        <h3>{visible(moveTitle(move))}</h3>
        <DescriptionList>
          <DescriptionItem label={staysInAccount(move) ? 'Account' : 'From'}>
            <PartyLabel party={departure.movement.account} />
          </DescriptionItem>
          {!staysInAccount(move) && (
            <DescriptionItem label="To">
              <PartyLabel party={arrival.movement.account} />
            </DescriptionItem>
          )}
        </DescriptionList>
        <ol aria-label="Steps" className="card">
          <Step
            title={`Left ${source}`}
            time={departure.timestamp}
            details={<MovementDialog item={departure} />}
          />
          <Step
            title={`Arrived on ${target}`}
            time={arrival.timestamp}
            details={<MovementDialog item={arrival} />}
          />
        </ol>
        <NoteField movement={departure.movement} />
      </div>
      <LaterSteps transfer={departure.movement} />
      <DoneActions />
    </Dialog>
  );
}
