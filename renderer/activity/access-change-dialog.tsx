import type { AccessChangeView } from '../../shared/contract/activity.ts';
import type { ChainView } from '../../shared/contract/networks.ts';
import { visible } from '../../shared/text.ts';
import { formatTime } from '../../shared/time.ts';
import { TransactionProof } from '../proofs/transaction-proof.tsx';
import { Dialog, DoneActions } from '../ui/dialog.tsx';
import { CopyableId, PartyLabel } from '../ui/id.tsx';
import { ChainBanner } from '../ui/network.tsx';
import { DescriptionItem, DescriptionList } from '../ui/page.tsx';

interface Props {
  change: AccessChangeView;
  timestamp: number;
  chain: ChainView;
}

export function AccessChangeDialog({
  change: { account, title, signers, actor, txRid },
  timestamp,
  chain,
}: Props) {
  return (
    <Dialog wide title="Change of access" banner={<ChainBanner chain={chain} />}>
      <div className="effect">
        <h3>{visible(title)}</h3>
        <DescriptionList>
          <DescriptionItem label="Account">
            <PartyLabel party={account} />
          </DescriptionItem>
          {signers.map((signer) => (
            <DescriptionItem key={signer.id} label="Key">
              <PartyLabel party={signer} />
            </DescriptionItem>
          ))}
        </DescriptionList>
      </div>
      <DescriptionList>
        <DescriptionItem label="Signed by">{actor.text}</DescriptionItem>
        <DescriptionItem label={txRid ? 'Time' : 'Noticed'}>{formatTime(timestamp)}</DescriptionItem>
        <DescriptionItem label="Transaction">
          {txRid ? (
            <CopyableId id={txRid} what="transaction id" />
          ) : (
            'Not found. The change shows in the list of keys that the chain’s nodes give.'
          )}
        </DescriptionItem>
      </DescriptionList>
      {txRid && <TransactionProof chainRid={chain.rid} txRid={txRid} />}
      <DoneActions />
    </Dialog>
  );
}
