import { type ReactNode, useState } from 'react';
import { parseAmount } from '../../shared/amount.ts';
import { type Asset, type Balance, formatBalance, symbolOf } from '../../shared/assets.ts';
import { fromTypedHex } from '../../shared/bytes.ts';
import type { Issuance } from '../../shared/contract/assets.ts';
import type { Requested } from '../../shared/contract/call.ts';
import type { ChainView } from '../../shared/contract/networks.ts';
import { LatchkeyError } from '../../shared/errors.ts';
import { AccountId, AssetId } from '../../shared/ids.ts';
import { visible } from '../../shared/text.ts';
import { call } from '../api/call.ts';
import { useApiQuery } from '../api/hooks.ts';
import { useReview } from '../review/use-review.ts';
import { ChainSelect } from '../ui/chain-select.tsx';
import { Dialog, DialogMessage } from '../ui/dialog.tsx';
import { Field } from '../ui/field.tsx';
import { Form, type ReadField } from '../ui/form.tsx';
import { ChainBanner } from '../ui/network.tsx';

interface OnChain {
  chain: ChainView;
}

interface DraftProps {
  draft(field: ReadField): Promise<Requested>;
  children: ReactNode;
}

function DraftForm({ draft, children }: DraftProps) {
  const review = useReview();
  return (
    <Form
      action="Review"
      progress="Checking with the chain…"
      onSubmit={async (field) => review(await draft(field))}
    >
      {children}
    </Form>
  );
}

function DraftDialog({ title, chain, ...form }: OnChain & DraftProps & { title: string }) {
  return (
    <Dialog wide title={title} banner={<ChainBanner chain={chain} />}>
      <DraftForm {...form} />
    </Dialog>
  );
}

const issue = ({ rid }: ChainView, issuance: Issuance) => call('assets.issue', { chainRid: rid, issuance });

function idIn<Id>(typed: string, kind: { safeParse(bytes: Uint8Array): { data?: Id } }, what: string): Id {
  const { data } = kind.safeParse(fromTypedHex(typed));
  if (data === undefined) throw new LatchkeyError(`Enter the whole ${what}: 64 hex digits.`);
  return data;
}

export function BurnDialog({ chain, accountId, ...balance }: OnChain & Balance & { accountId: AccountId }) {
  const { asset } = balance;
  const account = { chainRid: chain.rid, accountId };
  return (
    <DraftDialog
      title={`Burn ${visible(symbolOf(asset))}`}
      chain={chain}
      draft={(field) =>
        call('assets.burn', {
          account,
          assetId: asset.id,
          amount: parseAmount(field('amount'), asset.decimals),
        })
      }
    >
      <p className="muted">Burned tokens go to nobody. They are taken out of the supply for good.</p>
      <Field
        name="amount"
        label="Amount"
        inputMode="decimal"
        hint={`The account has ${visible(formatBalance(balance))}`}
        autoFocus
      />
    </DraftDialog>
  );
}

export function MintDialog({ chain, asset }: OnChain & { asset: Asset }) {
  const own = useApiQuery('accounts.list', {}).find((each) => each.chain.rid === chain.rid);
  const draft = (field: ReadField) =>
    issue(chain, {
      kind: 'mint',
      assetId: asset.id,
      to: idIn(field('to'), AccountId, 'account id'),
      amount: parseAmount(field('amount'), asset.decimals),
    });
  return (
    <DraftDialog title={`Mint ${visible(symbolOf(asset))}`} chain={chain} draft={draft}>
      <Field name="to" label="Into the account" variant="code" defaultValue={own?.id ?? ''} />
      <Field name="amount" label="Amount" inputMode="decimal" autoFocus />
    </DraftDialog>
  );
}

export function RegisterDialog({ chain, namesOnly }: OnChain & { namesOnly: boolean }) {
  const draft = (field: ReadField) =>
    issue(chain, {
      kind: 'register',
      name: field('name'),
      symbol: field(namesOnly ? 'name' : 'symbol'),
      decimals: namesOnly ? 0 : Number(field('decimals').trim() || Number.NaN),
      iconUrl: field('icon'),
    });
  return (
    <DraftDialog title="Register an asset" chain={chain} draft={draft}>
      <Field name="name" label="Name" hint="Nothing about an asset can be changed later." autoFocus />
      {!namesOnly && (
        <>
          <Field name="symbol" label="Symbol" />
          <Field name="decimals" label="Decimals" inputMode="numeric" defaultValue="6" />
          <Field name="icon" label="Icon’s address" hint="Optional. Other wallets show it." />
        </>
      )}
    </DraftDialog>
  );
}

export function ImportDialog({ chain }: OnChain) {
  return (
    <Dialog wide title="Add an asset from another chain" banner={<ChainBanner chain={chain} />}>
      <ImportForm chain={chain} />
    </Dialog>
  );
}

function ImportForm({ chain }: OnChain) {
  const others = useApiQuery('crossChain.destinations', { chainRid: chain.rid });
  const [origin = others[0], setOrigin] = useState<ChainView>();
  if (!origin) {
    return (
      <DialogMessage>
        First add the chain that has the asset, under Settings → Networks. The network needs a directory.
      </DialogMessage>
    );
  }
  return (
    <DraftForm
      draft={(field) =>
        issue(chain, { kind: 'import', origin: origin.rid, assetId: idIn(field('id'), AssetId, 'asset id') })
      }
    >
      <p className="muted">
        Its name and issuer are read from the chain that you choose. All of it then comes and goes by that
        chain, for good.
      </p>
      <ChainSelect chains={others} chosen={origin} onChange={setOrigin} />
      <Field name="id" label="Asset id" variant="code" autoFocus />
    </DraftForm>
  );
}
