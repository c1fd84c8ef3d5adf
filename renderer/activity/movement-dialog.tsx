import { assetText } from '../../shared/assets.ts';
import type { Movement, MovementItem } from '../../shared/contract/activity.ts';
import type { ChainRid } from '../../shared/ids.ts';
import { visible } from '../../shared/text.ts';
import { CrossChainTransfersOf } from '../cross-chain/transfer-row.tsx';
import { TransactionProof, useProof } from '../proofs/transaction-proof.tsx';
import { TransactionStatusPanel } from '../receipts/receipt-dialog.tsx';
import { Amount } from '../ui/amount.tsx';
import { Dialog, DoneActions } from '../ui/dialog.tsx';
import { ChainName, CopyableId, FullId, PartyLabel } from '../ui/id.tsx';
import { ChainBanner } from '../ui/network.tsx';
import { Disclosure } from '../ui/notice.tsx';
import { DescriptionItem, DescriptionList } from '../ui/page.tsx';
import { NoteField } from './note-field.tsx';
import { LaterSteps } from './steps.tsx';
import { useChain } from './use-chain.ts';

interface Props {
  item: MovementItem;
  /** Where the item is the departure of a move, and stands for both its ends. */
  moveTitle?: string;
}

export function MovementDialog({ item: { movement, timestamp, chainRid }, moveTitle }: Props) {
  const chain = useChain(chainRid);
  if (!chain) return null;
  const { account, counterparty, direction, asset, balance, memo, operation, txRid, height } = movement;
  const [from, to] = direction === 'in' ? [counterparty, account] : [account, counterparty];
  const isDeparture = direction === 'out' && movement.otherChain !== null;
  const nobody = <span className="muted">{movement.noParty}</span>;
  return (
    <Dialog wide title="Transfer" banner={<ChainBanner chain={chain} />}>
      <MovementStatus chainRid={chain.rid} txRid={txRid} height={height} timestamp={timestamp} />
      {isDeparture && <CrossChainTransfersOf txRid={txRid} />}
      <div className="effect">
        <h3 className="inline">
          <span className="grow">{visible(moveTitle ?? movement.title)}</span>
          {!moveTitle && <Amount amount={movement.amount} asset={asset} direction={direction} />}
        </h3>
        <DescriptionList>
          <DescriptionItem label="From">{from ? <PartyLabel party={from} /> : nobody}</DescriptionItem>
          <DescriptionItem label="To">{to ? <PartyLabel party={to} /> : nobody}</DescriptionItem>
          {movement.otherChain && (
            <DescriptionItem label={direction === 'in' ? 'From chain' : 'To chain'}>
              <ChainName {...movement.otherChain} />
            </DescriptionItem>
          )}
          {memo !== null && <DescriptionItem label="Memo">{visible(memo)}</DescriptionItem>}
        </DescriptionList>
        <NoteField movement={movement} />
      </div>
      <DescriptionList>
        {movement.actor && <DescriptionItem label="Signed by">{movement.actor.text}</DescriptionItem>}
        {balance !== null && (
          <DescriptionItem label={moveTitle ? 'Sender’s balance after' : 'Balance after'}>
            <Amount amount={balance} asset={asset} />
          </DescriptionItem>
        )}
        <DescriptionItem label="Transaction">
          <CopyableId id={txRid} what="transaction id" />
        </DescriptionItem>
      </DescriptionList>
      {isDeparture && <LaterSteps transfer={movement} />}
      <TransactionProof chainRid={chain.rid} txRid={txRid} />
      <Disclosure title="Technical details">
        <DescriptionList>
          <DescriptionItem label="Asset">
            <div>{assetText(asset.name)}</div>
            <FullId id={asset.id} />
          </DescriptionItem>
          <DescriptionItem label="Operation">
            <code>{visible(operation)}</code>
          </DescriptionItem>
        </DescriptionList>
      </Disclosure>
      <DoneActions />
    </Dialog>
  );
}

/** An entry of the history is a node's word until its proof has held. */
function MovementStatus({
  chainRid,
  ...block
}: { chainRid: ChainRid } & Pick<Movement, 'txRid' | 'height'> & { timestamp: number }) {
  const { proof } = useProof({ chainRid, txRid: block.txRid });
  return <TransactionStatusPanel progress={{ ...block, state: 'confirmed', proven: proof !== undefined }} />;
}
