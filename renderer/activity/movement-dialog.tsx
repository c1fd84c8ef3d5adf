import { formatBalance } from '../../shared/assets.ts';
import type { Movement } from '../../shared/contract/activity.ts';
import type { ChainView } from '../../shared/contract/networks.ts';
import { shortId } from '../../shared/ids.ts';
import { visible } from '../../shared/text.ts';
import { Assurance } from '../proofs/assurance.tsx';
import { ProgressStanding } from '../receipts/receipt-dialog.tsx';
import { Amount } from '../ui/amount.tsx';
import { Dialog, DoneActions } from '../ui/dialog.tsx';
import { CopyableId, FullId, PartyLabel } from '../ui/id.tsx';
import { ChainBand } from '../ui/network.tsx';
import { Fact, Facts } from '../ui/page.tsx';
import { NoteField } from './note-field.tsx';

const VERBS = { in: 'Received', out: 'Sent' };
const NOBODY = {
  mint: 'Nobody: the tokens were newly minted',
  burn: 'Nobody: the tokens were burned',
  crossing: 'An account on another chain',
  refund: 'Nobody: a transfer of yours came back',
};

export function describeMovement(movement: Movement, chain: ChainView): string {
  const { direction, counterparty, otherChain, cause } = movement;
  if (cause === 'burn') return 'Burned';
  const name = counterparty && (counterparty.name ?? shortId(counterparty.id));
  const other =
    name && cause === 'crossing' ? `${name} on another chain` : (name ?? otherSide(movement, chain));
  const where = otherChain ? ` on ${otherChain.name ?? `chain ${shortId(otherChain.id)}`}` : '';
  if (cause === 'refund') return counterparty ? `Taken back from ${other}${where}` : 'Taken back';
  return other
    ? `${VERBS[direction]} ${direction === 'in' ? 'from' : 'to'} ${other}${where}`
    : VERBS[direction];
}

/** What stands in the place of an account. */
function otherSide({ cause }: Movement, chain: ChainView): string | null {
  if (cause === 'mint') return chain.network.kind === 'sandbox' ? 'the faucet' : 'the issuer';
  return cause === 'crossing' ? 'another chain' : null;
}

interface Props {
  movement: Movement;
  timestamp: number;
  chain: ChainView;
}

export function MovementDialog({ movement, timestamp, chain }: Props) {
  const { account, counterparty, direction, asset, balance, memo, operation, txRid, height } = movement;
  const [from, to] = direction === 'in' ? [counterparty, account] : [account, counterparty];
  const nobody = (
    <span className="soft">{movement.cause ? NOBODY[movement.cause] : 'No single account'}</span>
  );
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
