import * as z from 'zod';
import type { Asset, Balance } from '../assets.ts';
import type { Failure } from '../errors.ts';
import { type AccountId, AssetId, type TxRid } from '../ids.ts';
import type { Party, Warning } from '../review.ts';
import { AccountRef, type Requested, type Saved, Typed, takes } from './call.ts';
import { payrolls } from './payrolls.ts';
import { SheetSource } from './sheets.ts';

export const PAYOUT_PAGE_SIZE = 25;

const DecimalMark = z.enum(['.', ',']);
export type DecimalMark = z.output<typeof DecimalMark>;

export const ColumnRole = z.enum([
  'recipient',
  'amount',
  'asset',
  'memo',
  'note',
  'name',
  'status',
  'kind',
  'unused',
]);
export type ColumnRole = z.output<typeof ColumnRole>;

export const COLUMN_ROLES: Record<ColumnRole, string> = {
  recipient: 'Recipient',
  amount: 'Amount',
  asset: 'Asset',
  memo: 'Memo',
  note: 'Note',
  name: 'Name',
  status: 'Paid status',
  kind: 'Token type',
  unused: 'Not used',
};

/** One thing that the user says about how a sheet is to be read. */
const Choice = z.union([
  z.strictObject({ worksheet: Typed }),
  z.strictObject({ column: z.int().min(0), role: ColumnRole }),
  z.strictObject({ question: Typed, answer: Typed }),
]);
export type Choice = z.output<typeof Choice>;

export interface Question {
  text: string;
  /** None where the sheet must be corrected. */
  options: { label: string; choice: Choice }[];
  /** The label of the option that was chosen. */
  answer: string | null;
}

/** How a sheet was read. */
export interface SheetReading {
  /** A text counts as one worksheet without a name. */
  worksheets: string[];
  worksheet: string;
  /** A column has no role while a question about it is open. */
  columns: { place: number; letter: string; heading: string; sample: string; role: ColumnRole | null }[];
  questions: Question[];
}

/** Nothing of a payout can be signed while it has any. */
export function openQuestions({ reading }: { reading: SheetReading | null }): Question[] {
  return reading?.questions.filter(({ answer }) => answer === null) ?? [];
}

/** Tokens that were sent to an id with no account wait until one is opened, or until the payer takes them back. */
export type Undelivered = 'unclaimed' | 'recalled';

export interface RowPayment {
  to: AccountId;
  asset: Asset;
  amount: bigint;
  memo: string | null;
}

export type RowStatus =
  | { state: 'unsigned' }
  /** In a proposal, which anyone who has its signatures can send. `halt` is why this wallet stopped sending it. */
  | { state: 'proposed'; proposalId: string; halt: Failure | null }
  /** Signed, and still only on this computer. */
  | { state: 'queued' | 'sending'; txRid: TxRid }
  | { state: 'paid'; txRid: TxRid; height: number; timestamp: number; proven: boolean }
  /** Rejected, or restored from a backup. Its bytes can land until the deadline, so it is not signed again. */
  | { state: 'stalled'; txRid: TxRid; cause: Failure; deadline: number | null }
  /** Not paid so far. It `lingers` while its EVM signature is not replaced, or its end is only the nodes' word. */
  | { state: 'failed'; cause: Failure; lingers?: boolean };

export type RowState = RowStatus['state'];

export interface PayoutRow {
  /** Its number in the spreadsheet. */
  row: number;
  /** What the sheet calls the recipient. Nothing vouches for it. */
  label: string | null;
  note: string | null;
  /** Null if the row could not be read. */
  payment: RowPayment | null;
  /** Why it cannot be paid. */
  problem: string | null;
  warnings: Warning[];
}

export interface PayoutSummary {
  id: string;
  from: AccountRef;
  name: string;
  createdAt: number;
  totals: Balance[];
  counts: Record<RowState, number>;
  /** Of the rows that count as paid. */
  undelivered: Record<Undelivered, number>;
}

export interface PayoutView extends PayoutSummary {
  /** What of the sheet was passed over, in words. */
  ignored: string[];
  /** Null where the rows came from a proposal, or from release 0.1.0. */
  reading: SheetReading | null;
  /** Rows that are open to a signature but for a problem. */
  problems: number;
  /** What a new approval would pay. */
  payable: { rows: number; totals: Balance[] };
  /** How many of the open rows make a payment that has landed before, or that another transaction may still make. */
  repeats: { paid: number; pending: number };
  /** The status of the first row that has stalled, or else of the first that has failed. */
  setback: Extract<RowStatus, { cause: Failure }> | null;
  /** The status of the first row that waits in a proposal. */
  proposed: Extract<RowStatus, { state: 'proposed' }> | null;
  /** What keeps the next transaction from being posted. */
  delay: Failure | null;
}

export interface RowView extends PayoutRow {
  recipient: Party | null;
  status: RowStatus;
  undelivered: Undelivered | null;
}

export interface WorkProgress {
  doing: string;
  done: number;
  total: number;
}

const id = z.uuid();

export const payouts = {
  ...payrolls,
  /**
   * Reads and checks a sheet, and gives the id of a payout that replaces any other unsigned one.
   * `assetId` is for rows that name no asset, and `payrollId` makes it that payroll's next run.
   */
  'payouts.load': takes({
    from: AccountRef,
    source: SheetSource,
    assetId: z.nullable(AssetId),
    decimalMark: DecimalMark.nullable(),
    payrollId: id.optional(),
  }).gives<string>(),
  /** Reads the sheet of an unsigned payout again, and gives the id of the payout that replaces it. */
  'payouts.choose': takes({ id, choice: Choice }).gives<string>(),
  /** A sheet to fill in. Null if the user cancels. */
  'payouts.saveTemplate': takes({}).gives<Saved | null>(),
  /** How far a load, a draft or a signing has come. */
  'payouts.work': takes({}).gives<WorkProgress | null>(),
  /** Newest first. */
  'payouts.list': takes({}).gives<PayoutSummary[]>(),
  'payouts.get': takes({ id }).gives<PayoutView | null>(),
  /** `flagged` leaves the rows that have a problem, a setback, or a warning other than a new recipient. */
  'payouts.rows': takes({ id, flagged: z.boolean(), offset: z.int().min(0) }).gives<{
    rows: RowView[];
    total: number;
  }>(),
  /** One request for all the rows that are unsigned or have failed. */
  'payouts.draft': takes({ id }).gives<Requested>(),
  /** Destroys the signed transactions that have not left this computer. */
  'payouts.stop': takes({ id }).gives(),
  /** For a payout of which nothing was ever signed. */
  'payouts.discard': takes({ id }).gives(),
  /** Null if the user cancels. */
  'payouts.saveResult': takes({ id }).gives<Saved | null>(),
};
