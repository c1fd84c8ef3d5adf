import type { ColumnRole } from '../../../shared/contract/payouts.ts';
import { ACCOUNT_HEADINGS, type Headings, type Layout } from '../sheets/header.ts';

const AMOUNT_HEADINGS = ['amount', 'quantity|qty|value|sum|payout|payment|tokens', 'total'];

export const LAYOUT: Layout = [ACCOUNT_HEADINGS, AMOUNT_HEADINGS];

/** In the order in which they get their columns. `token type` and `token address` are those of Safe's airdrops. */
export const HEADINGS: [ColumnRole, Headings][] = [
  ['recipient', ACCOUNT_HEADINGS],
  ['amount', AMOUNT_HEADINGS],
  [
    'asset',
    ['asset|token|currency|coin|symbol|ticker|asset id|token id|token address|asset symbol|token symbol'],
  ],
  ['kind', ['token type|asset type']],
  ['status', ['status|paid|sent|payment status']],
  ['memo', ['memo|destination tag']],
  [
    'note',
    [
      'note|notes',
      'reference|description|comment|comments|purpose',
      'verwendungszweck|betreff|bemerkung|notiz|kommentar|omschrijving|libellé|concepto',
    ],
  ],
  ['name', ['name|recipient name|payee name|full name', 'recipient|payee|receiver|beneficiary|label']],
];
