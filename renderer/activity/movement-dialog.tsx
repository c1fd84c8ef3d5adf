import { formatBalance } from '../../shared/assets.ts';
import type { Movement } from '../../shared/contract/activity.ts';
import type { ChainView } from '../../shared/contract/networks.ts';
import { visible } from '../../shared/text.ts';
import { Assurance } from '../proofs/assurance.tsx';
import { ProgressStanding } from '../review/receipt-dialog.tsx';
import { Amount } from '../ui/amount.tsx';
import { Dialog, DoneActions } from '../ui/dialog.tsx';
import { CopyableId, FullId, PartyLabel } from '../ui/id.tsx';
import { ChainBand } from '../ui/network.tsx';
import { Fact, Facts } from '../ui/page.tsx';
import { NoteField } from './note-field.tsx';

const VERBS = { in: 'Received', out: 'Sent' };

interface Props {
  movement: Movement;
  timestamp: number;
  chain: ChainView;
}

export function MovementDialog({ movement, timestamp, chain }: Props) {
  const { account, counterparty, direction, asset, balance, memo, operation, txRid, height } = movement;
  const [from, to] = direction === 'in' ? [counterparty, account] : [account, counterparty];
  const nobody = <span className="soft">{movement.noParty}</span>;
  return (
    <Dialog wide title="Transfer" band={<ChainBand chain={chain} />}>
      <ProgressStanding progress={{ state: 'confirmed', txRid, height, timestamp }} />
      <div className="effect">
        <h3>
          {VERBS[direction]} {visible(formatBalance(movement))}
        </h3>
        <Facts>
          <Fact label="From">{from ? <PartyLabel party={from} /> : nobody}</Fact>
          <Fact label="To">{to ? <PartyLabel party={to} /> : nobody}</Fact>
          {movement.otherChain && (
            <Fact label={direction === 'in' ? 'From chain' : 'To chain'}>
              {movement.otherChain.name === null ? (
                <FullId id={movement.otherChain.id} />
              ) : (
                <bdi>{visible(movement.otherChain.name)}</bdi>
              )}
            </Fact>
          )}
          {memo !== null && <Fact label="Memo">{visible(memo)}</Fact>}
          <Fact label="Asset">
            <div>{visible(asset.name)}</div>
            <FullId id={asset.id} />
          </Fact>
        </Facts>
        <NoteField movement={movement} />
      </div>
      <Facts>
        {balance !== null && (
          <Fact label="Balance after">
            <Amount amount={balance} asset={asset} />
          </Fact>
        )}
        <Fact label="Transaction">
          <CopyableId id={txRid} what="transaction id" />
        </Fact>
        <Fact label="Operation">
          <code>{visible(operation)}</code>
        </Fact>
      </Facts>
      <Assurance chainRid={chain.rid} txRid={txRid} />
      <DoneActions />
    </Dialog>
  );
}
