import { randomUUID } from 'node:crypto';
import type { Input } from '../../../shared/contract/index.ts';
import { type Choice, openQuestions, type PayoutRow } from '../../../shared/contract/payouts.ts';
import { PASTED_NAME } from '../../../shared/contract/sheets.ts';
import { dayOf, formatDay } from '../../../shared/schedule.ts';
import { type Chain, tokensOf } from '../../chain.ts';
import type { PayoutRecord } from '../../store/tables/payouts.ts';
import type { PayrollRecord } from '../../store/tables/payrolls.ts';
import { lookAlikeMarker } from '../../tokens/catalogue.ts';
import { accountReader } from '../sheets/accounts.ts';
import { tablesFrom } from '../sheets/source.ts';
import type { Table } from '../sheets/table.ts';
import { HeldAssets } from './assets.ts';
import { checkChain } from './checks.ts';
import { type Choices, NO_CHOICES, withChoice } from './choices.ts';
import type { PayoutDependencies } from './dependencies.ts';
import { LAYOUT } from './headings.ts';
import { findPayroll, settledDay } from './payrolls.ts';
import { readPayout } from './reading.ts';
import { Recipients } from './recipients.ts';
import { checkRows, markRepeats } from './row-checks.ts';
import { PayoutRefusedError } from './split.ts';

interface Loaded extends Omit<Input<'payouts.load'>, 'source'> {
  name: string;
  tables: Table[];
  choices: Choices;
}

/**
 * Makes unsigned payouts of sheets and payrolls. The last sheet stays in memory, so that an answer is about the very cells
 * that it was asked about, whatever has become of their file. Each reading is a new payout, which leaves a
 * review of the one before with no rows to sign.
 */
export class PayoutLoader {
  readonly #deps: PayoutDependencies;
  #last: (Loaded & { id: string }) | null = null;

  constructor(deps: PayoutDependencies) {
    this.#deps = deps;
  }

  async load({ source, ...form }: Input<'payouts.load'>): Promise<string> {
    const name = 'file' in source ? this.#deps.files.nameOf(source.file) : PASTED_NAME;
    const tables = await tablesFrom(this.#deps, source, LAYOUT);
    return this.#read({ ...form, name, tables, choices: NO_CHOICES });
  }

  async choose(id: string, choice: Choice): Promise<string> {
    const last = this.#last;
    const shown = await this.#deps.store.payouts.view(id);
    if (shown?.counts.unsigned === 0)
      throw new PayoutRefusedError(
        'This payout has been signed, so it can no longer be read in another way.',
      );
    if (last?.id !== id || !shown?.reading)
      throw new PayoutRefusedError('Latchkey no longer has the cells of this sheet. Load it again.');
    return this.#read({ ...last, choices: withChoice(last.choices, choice, shown.reading) });
  }

  /** A row's note was about last time, so the run's name takes its place. */
  async repeat(payrollId: string): Promise<string> {
    const { store, chains, host } = this.#deps;
    const payroll = await findPayroll(store, payrollId);
    const { id, from } = payroll.last;
    const chain = await chains.reread(from.chainRid);
    checkChain(chain);
    const now = host.clock.now();
    const name = `${payroll.name}, ${formatDay(settledDay(payroll, now) || dayOf(now))}`;
    const rows = (await store.payrolls.rowsOf(id)).map((row) => ({
      ...row,
      note: name,
      problem: null,
      warnings: [],
    }));
    return this.#add(chain, { ...from, name, ignored: [], reading: null }, rows, payroll);
  }

  async #read(loaded: Loaded): Promise<string> {
    const { store, chains, keyStore, payouts } = this.#deps;
    const { from, name, tables, assetId, decimalMark, choices, payrollId } = loaded;
    const payroll = payrollId ? await findPayroll(store, payrollId) : undefined;
    if (payroll && payroll.last.from.chainRid !== from.chainRid)
      throw new PayoutRefusedError(`The payroll “${payroll.name}” is paid on another chain.`);
    const chain = await chains.reread(from.chainRid);
    checkChain(chain);
    const tokens = tokensOf(chain);
    const markLookAlike = lookAlikeMarker(tokens.catalogue);
    const [held, balances, contacts] = await Promise.all([
      keyStore.held(),
      tokens.balances(from.accountId),
      store.contacts.list(),
    ]);

    const { rows, ignored, reading } = await readPayout(tables, {
      assets: new HeldAssets(await Promise.all(balances.map(({ asset }) => markLookAlike(asset))), assetId),
      recipients: new Recipients(
        contacts.filter(({ chainRid }) => chainRid === chain.rid),
        await accountReader(tables, tokens, held),
      ),
      decimalMark,
      choices,
      onProgress: (done, total) => payouts.report('Reading the rows', done, total),
    });
    const id = await this.#add(chain, { ...from, name, ignored, reading }, rows, payroll);
    this.#last = { ...loaded, id };
    return id;
  }

  async #add(
    chain: Chain,
    sheet: Pick<PayoutRecord, 'chainRid' | 'accountId' | 'name' | 'ignored' | 'reading'>,
    rows: PayoutRow[],
    payroll: PayrollRecord | undefined,
  ): Promise<string> {
    const deps = this.#deps;
    const { store, host, announce } = deps;
    const payout = { ...sheet, id: randomUUID(), genesis: chain.genesis, createdAt: host.clock.now() };
    // Asking the chain about every recipient takes long, and an answer may change them all.
    const isSettled = openQuestions(payout).length === 0;
    const run = payroll && {
      payrollId: payroll.id,
      interval: payroll.interval,
      settledDay: settledDay(payroll, payout.createdAt),
    };
    const check = async () =>
      markRepeats(deps, chain, { ...payout, run }, await checkRows(deps, chain, sheet.accountId, rows));
    await store.payouts.add(payout, isSettled ? (await check()).rows : rows);
    if (run) await store.payrolls.addRun({ ...run, payoutId: payout.id });
    announce('payouts');
    return payout.id;
  }
}
