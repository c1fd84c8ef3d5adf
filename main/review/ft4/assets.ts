import { lookAlikeWarning } from '../../../shared/assets.ts';
import type { AssetId } from '../../../shared/ids.ts';
import type { Detail } from '../../../shared/review.ts';
import { visible } from '../../../shared/text.ts';
import { formatLiteral } from '../../postchain/literal/format.ts';
import { FT4_ARGUMENTS } from '../../tokens/ft4/operations.ts';
import type { Leg } from '../../tokens/tokens.ts';
import { assetDetail, assetWarnings } from '../assets.ts';
import { paidBy } from '../balances.ts';
import { describer, type Scene } from '../describer.ts';
import { recipientWarnings } from '../recipient.ts';
import { accountInWords, amountInWords, partyDetail } from '../words.ts';

export const ASSET_DESCRIBERS = {
  'ft4.transfer': describer(FT4_ARGUMENTS['ft4.transfer'], ([to, asset, amount], scene) => ({
    sentence: `Send ${amountInWords(amount, asset, scene.facts)} to ${accountInWords(to, scene.facts)}`,
    details: [...payer(scene), partyDetail('To', to, scene.facts), ...memoDetail(scene), assetDetail(asset)],
    paid: { to, assetId: asset, amount, memo: scene.memo ?? null },
    moves: [...loss(scene, asset, amount), { account: to, assetId: asset, amount }],
    warnings: [
      ...recipientWarnings(
        to,
        scene.facts,
        scene.account && scene.facts.recallDelay?.({ from: scene.account, to, assetId: asset, amount }),
      ),
      ...assetWarnings(asset, scene.facts),
    ],
  })),

  'ft4.burn': describer(FT4_ARGUMENTS['ft4.burn'], ([asset, amount], scene) => ({
    sentence: `Destroy ${amountInWords(amount, asset, scene.facts)}`,
    details: [...payer(scene), assetDetail(asset)],
    moves: loss(scene, asset, amount),
    warnings: [
      { code: 'burn', severity: 'danger', message: 'Destroyed tokens are gone for good.' },
      ...assetWarnings(asset, scene.facts),
    ],
  })),

  'ft4.recall_unclaimed_transfer': describer(
    FT4_ARGUMENTS['ft4.recall_unclaimed_transfer'],
    ([txRid, index], { account, facts }) => ({
      sentence: `Take an unclaimed transfer back to ${accountInWords(account, facts)}`,
      details: [
        { label: 'Sent in', kind: 'id', value: txRid },
        { label: 'Operation', kind: 'text', value: String(index) },
      ],
    }),
  ),

  'ft4.admin.mint': describer(FT4_ARGUMENTS['ft4.admin.mint'], ([to, asset, amount], { facts }) => ({
    sentence: `Create ${amountInWords(amount, asset, facts)} for ${accountInWords(to, facts)}, as the chain's admin`,
    details: [partyDetail('To', to, facts), assetDetail(asset)],
    moves: [{ account: to, assetId: asset, amount }],
    warnings: assetWarnings(asset, facts),
  })),

  'ft4.admin.register_asset': describer(
    FT4_ARGUMENTS['ft4.admin.register_asset'],
    ([name, symbol, decimals, icon]) => ({
      sentence: "Register a new asset, as the chain's admin",
      details: literals({ Name: name, Symbol: symbol, Decimals: decimals, Icon: icon }),
    }),
  ),

  'ft4.admin.register_crosschain_asset': describer(
    FT4_ARGUMENTS['ft4.admin.register_crosschain_asset'],
    ([id, name, symbol, decimals, issuer, , , , origin]) => ({
      sentence: "Let an asset come from another chain, as this chain's admin",
      details: [
        ...literals({ Name: name, Symbol: symbol, Decimals: decimals }),
        assetDetail(id),
        { label: 'Issuer', kind: 'id', value: issuer },
        { label: 'Comes by', kind: 'id', value: origin },
      ],
      warnings: lookAlikeWarning({ id, name, symbol: visible(symbol), decimals, issuer }),
    }),
  ),

  enable_transfer_memo: describer(FT4_ARGUMENTS.enable_transfer_memo, (_, { account, facts }) => ({
    sentence: `Demand a memo with every transfer to ${accountInWords(account, facts)}`,
    details: [],
  })),

  disable_transfer_memo: describer(FT4_ARGUMENTS.disable_transfer_memo, (_, { account, facts }) => ({
    sentence: `Stop demanding memos with transfers to ${accountInWords(account, facts)}`,
    details: [],
  })),
};

function literals(fields: Record<string, string | number>): Detail[] {
  return Object.entries(fields).map(([label, value]) => ({
    label,
    kind: 'text',
    value: formatLiteral(value),
  }));
}

function memoDetail({ memo }: Scene): Detail[] {
  return typeof memo !== 'string' ? [] : [{ label: 'Memo', kind: 'text', value: visible(memo) }];
}

function loss({ account }: Scene, assetId: AssetId, amount: bigint): Leg[] {
  return account === undefined ? [] : [paidBy({ account, assetId, amount })];
}

function payer({ account, facts }: Scene): Detail[] {
  return account === undefined ? [] : [partyDetail('From', account, facts)];
}
