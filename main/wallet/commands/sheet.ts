import type { CommandOf } from '../../../shared/commands.ts';
import { refOf } from '../../../shared/contract/call.ts';
import { openQuestions, type PayoutView, type Question } from '../../../shared/contract/payouts.ts';
import { rowsInWords } from '../../review/row-warnings.ts';
import { folded } from '../sheets/cells.ts';
import { quoted } from '../sheets/table.ts';
import { type CommandDependencies, CommandError, type Run } from './caller.ts';
import { type CallerAccount, findAsset } from './names.ts';

const MAX_PROBLEMS_TOLD = 10;

async function viewOf({ call }: CommandDependencies, id: string): Promise<PayoutView> {
  const view = await call('payouts.get', { id });
  if (view) return view;
  throw new CommandError('Another sheet was loaded in the wallet meanwhile. Run this again.');
}

/** Loads a sheet as the window does, and gives the id of a payout of which every row can be paid. */
export async function loadSheet(
  run: Run,
  from: CallerAccount,
  command: CommandOf<'payout'>,
): Promise<string> {
  const { deps } = run;
  const { call, files, store } = deps;
  const { fileName, sheet, asset, decimalMark = null } = command;
  const assetId = asset === undefined ? null : (await findAsset(deps, from, asset)).id;
  let id = await files.lend(fileName, Buffer.from(sheet, 'base64'), (file) =>
    call('payouts.load', { from: refOf(from), source: { file }, assetId, decimalMark }),
  );
  try {
    for (const answer of command.answers) {
      const questions = openQuestions(await viewOf(deps, id));
      const option = questions.flatMap(({ options }) => options).find(({ label }) => isAnswer(answer, label));
      if (!option) {
        throw new CommandError(
          [`No open question has the answer ${quoted(answer)}.`, ...questions.map(inWords)].join('\n'),
        );
      }
      id = await call('payouts.choose', { id, choice: option.choice });
    }
    const questions = openQuestions(await viewOf(deps, id));
    if (questions.length > 0) {
      const lead = 'This sheet cannot be read without asking. Answer each question, or correct the sheet.';
      throw new CommandError([lead, ...questions.map(inWords)].join('\n'));
    }
    await checkRows(run, id, asset !== undefined);
    return id;
  } catch (error) {
    await store.payouts.discard(id);
    throw error;
  }
}

/** What a label has in brackets may be left out. */
function isAnswer(typed: string, label: string): boolean {
  return [label, label.replace(/ \(.*/, '')].some((form) => folded(form) === folded(typed));
}

function inWords({ text, options }: Question): string {
  return [
    `  ${text}`,
    ...options.map(({ label }) => `    --answer '${label.replaceAll("'", "'\\''")}'`),
  ].join('\n');
}

async function checkRows({ deps, caller }: Run, id: string, hasAsset: boolean): Promise<void> {
  const flawed = (await deps.store.payouts.open(id)).filter(({ problem }) => problem !== null);
  if (flawed.length === 0) return;
  // A problem can name contacts that are spelled like a recipient.
  const details = caller.mayRead
    ? flawed.slice(0, MAX_PROBLEMS_TOLD).map(({ row, problem }) => `  Row ${row}: ${problem}`)
    : ['To see why, load the sheet under Payouts, or give this program the right to read.'];
  const hint = hasAsset ? [] : ['For rows that name no asset, give --asset.'];
  throw new CommandError(
    [`${rowsInWords(flawed)} cannot be paid, so none is.`, ...details, ...hint].join('\n'),
  );
}
