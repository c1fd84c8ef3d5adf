import { toHex } from '../../../shared/bytes.ts';
import { listInWords } from '../../../shared/plural.ts';
import type { Detail, Warning } from '../../../shared/review.ts';
import { visible } from '../../../shared/text.ts';
import { formatLiteral } from '../../postchain/literal/format.ts';
import { FT3_ARGUMENTS, type Input, type Output, surplusOf } from '../../tokens/ft3/operations.ts';
import type { Leg } from '../../tokens/tokens.ts';
import { assetDetail, assetWarnings } from '../assets.ts';
import { paidBy } from '../balances.ts';
import type { Facts } from '../facts.ts';
import { MINTED } from '../history-lines.ts';
import { type Description, defineOperation } from '../operation.ts';
import { strangerWarnings } from '../recipient.ts';
import { accountInWords, amountInWords, partyDetail, textDetail } from '../words.ts';
import { ownerDetails } from './access.ts';

/** More recipients than this are counted in the sentence. The details always name them all. */
const MAX_NAMED = 3;

const UNPROVEN: Warning = {
  code: 'unproven-crossing',
  severity: 'danger',
  message:
    "FT3's transfer between chains checks no proof and has no refund. The tokens leave now, and may never arrive.",
};

export const FT3_ASSET_OPERATIONS = [
  defineOperation({
    name: 'ft3.transfer',
    args: FT3_ARGUMENTS['ft3.transfer'],
    describe: ([inputs, outputs], { facts }) => describeTransfer(inputs, outputs, facts),
    payments: ([, outputs]) =>
      outputs.map(({ account, assetId, amount }) => ({ to: account, assetId, amount })),
    isPlainTransfer: ([inputs, outputs]) =>
      inputs.length === 1 && outputs.length === 1 && surplusOf(inputs, outputs).size === 0,
    right: { title: 'Send or destroy tokens' },
  }),
  defineOperation({
    name: 'ft3.xc.init_xfer',
    args: FT3_ARGUMENTS['ft3.xc.init_xfer'],
    describe: ([input, [to], hops], { facts }) => ({
      sentence: `Send ${amountInWords(input.amount, input.assetId, facts)} to another chain`,
      details: [
        partyDetail('From', input.account, facts),
        { label: 'To', kind: 'id', value: to },
        ...hops.map((hop): Detail => ({ label: 'Chain', kind: 'id', value: toHex(hop) })),
        assetDetail(input.assetId),
      ],
      moves: [paidBy(input)],
      warnings: [UNPROVEN, ...assetWarnings(input.assetId, facts)],
    }),
    payments: ([{ assetId, amount }, [to]]) => [{ to, assetId, amount }],
  }),
  defineOperation({
    name: 'ft3.dev_give_balance',
    args: FT3_ARGUMENTS['ft3.dev_give_balance'],
    describe: ([asset, to, amount], { facts }) => ({
      sentence: `Create ${amountInWords(amount, asset, facts)} for ${accountInWords(to, facts)}`,
      details: [partyDetail('To', to, facts), assetDetail(asset)],
      moves: [{ account: to, assetId: asset, amount }],
      warnings: assetWarnings(asset, facts),
    }),
    history: MINTED,
  }),
  defineOperation({
    name: 'ft3.dev_register_asset',
    args: FT3_ARGUMENTS['ft3.dev_register_asset'],
    describe: ([name, issuer]) => ({
      sentence: 'Register a new asset',
      details: [
        textDetail('Name', formatLiteral(name)),
        { label: 'Issuing chain', kind: 'id', value: toHex(issuer) },
      ],
    }),
  }),
];

function describeTransfer(inputs: Input[], outputs: Output[], facts: Facts): Description {
  const inWords = ({ amount, assetId }: Omit<Leg, 'account'>) => amountInWords(amount, assetId, facts);
  const surplus = [...surplusOf(inputs, outputs)].filter(([, amount]) => amount > 0n);
  const destroyed = listInWords(surplus.map(([assetId, amount]) => inWords({ assetId, amount })));
  const sent =
    outputs.length > MAX_NAMED
      ? `${listInWords([...surplusOf(outputs, [])].map(([assetId, amount]) => inWords({ assetId, amount })))} in ${outputs.length} payments`
      : listInWords(outputs.map((each) => `${inWords(each)} to ${accountInWords(each.account, facts)}`));

  const isPlain = inputs.length === 1 && outputs.length <= 1;
  const side = (label: string, leg: Input | Output): Detail[] => [
    partyDetail(label, leg.account, facts),
    ...(isPlain ? [] : [textDetail('Amount', inWords(leg))]),
    ...extraDetails(leg, facts),
  ];
  const assets = [...new Set([...inputs, ...outputs].map(({ assetId }) => assetId))];

  const burn: Warning = {
    code: 'burn',
    severity: 'danger',
    message: `${sent && 'The senders give more than the recipients get. '}The chain destroys ${destroyed}, for good.`,
  };
  return {
    sentence: sent ? `Send ${sent}${destroyed && `, and destroy ${destroyed}`}` : `Destroy ${destroyed}`,
    details: [
      ...inputs.flatMap((each) => side('From', each)),
      ...outputs.flatMap((each) => side('To', each)),
      ...assets.map(assetDetail),
    ],
    warnings: [
      ...(destroyed ? [burn] : []),
      ...outputs.flatMap(({ account }) => strangerWarnings(account, facts)),
      ...assets.flatMap((id) => assetWarnings(id, facts)),
    ],
    moves: [
      ...inputs.map(paidBy),
      ...outputs.map(({ account, assetId, amount }) => ({ account, assetId, amount })),
    ],
  };
}

/** The library reads only the descriptor of a new account. A dapp may read the rest. */
function extraDetails({ extra: { reg_auth_desc: first, ...rest } }: Input | Output, facts: Facts): Detail[] {
  return [
    ...(first ? [textDetail('Opens', 'This account is new'), ...ownerDetails(first, facts)] : []),
    ...Object.entries(rest).map(([name, value]) =>
      textDetail('Extra', visible(`${name}: ${formatLiteral(value)}`)),
    ),
  ];
}
