import { saveAs } from '../../main/io/files.ts';
import { visible, visibleLines } from '../../shared/text.ts';
import { DAY_MS } from '../../shared/time.ts';
import { text } from './options.ts';
import { escapedJson, jsonText, print } from './output.ts';
import { UsageError } from './usage.ts';
import { checkNoMore, placeOf, readLine, WALLET_HELP } from './wallet/line.ts';
import { runInWallet } from './wallet/run.ts';

export const help = `Usage: latchkey export [FILE] [--format csv|json|koinly] [--since DATE] [--until DATE] [OPTIONS]

Writes the books as the window does: each entry of the history, oldest first, with the balance after it.
With no FILE, they go to standard output.

Options:
  --format NAME        csv, json, or koinly for one account on one chain. By default csv, unless FILE
                       ends in .json, or --json is given with no FILE
  --since DATE         The first day, as 2026-01-31, in UTC
  --until DATE         The last day
${WALLET_HELP}`;

export async function run(args: string[]): Promise<void> {
  const { values, positionals } = await readLine(args, { format: text, since: text, until: text });
  const [file, ...extra] = positionals;
  checkNoMore(extra);
  const { format = (file ? /\.json$/i.test(file) : values.json) ? 'json' : 'csv' } = values;
  if (format !== 'csv' && format !== 'json' && format !== 'koinly')
    throw new UsageError('--format takes csv, json or koinly.');
  if (values.json && !file && format !== 'json')
    throw new UsageError('With --json, CSV needs a file to go to.');
  const from = timeOn('since', values.since, 0);
  const until = timeOn('until', values.until, DAY_MS - 1);
  if (from !== null && until !== null && from > until) throw new UsageError('--since is after --until.');

  await runInWallet({ name: 'export', ...placeOf(values), format, from, until }, values, async (books) => {
    const { content, entries, caveats } = books;
    for (const caveat of caveats) console.error(`latchkey: warning: ${visible(caveat)}`);
    // A pipe can end on a screen too.
    if (!file)
      return print(format === 'json' ? escapedJson(content) : visibleLines(content.replace(/^\uFEFF/, '')));
    await saveAs({ desktop: { pickDestination: async () => file } }, file, content);
    const told = `Wrote ${entries} ${entries === 1 ? 'entry' : 'entries'} to ${visible(file)}.`;
    await print(`${values.json ? jsonText({ file, entries, caveats }) : told}\n`);
  });
}

function timeOn(option: string, day: string | undefined, sinceMidnight: number): number | null {
  if (day === undefined) return null;
  const midnight = new Date(`${day}T00:00:00Z`);
  // A Date takes the 31st of February for a day in March.
  if (midnight.toJSON()?.slice(0, 10) === day) return midnight.getTime() + sinceMidnight;
  throw new UsageError(`--${option} takes a day, written like 2026-01-31.`);
}
