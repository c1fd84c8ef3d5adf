import { text } from './options.ts';
import { table } from './table.ts';
import { placeOf, readLine, WALLET_HELP, wholeNumber } from './wallet/line.ts';
import { printing, runInWallet } from './wallet/run.ts';

export const help = `Usage: latchkey history [ACCOUNT] [--limit N] [OPTIONS]

Shows the tokens that came and went, newest first. With a node and an account's id, it needs no key.

Options:
  --limit N            How many entries (20)
${WALLET_HELP}`;

export async function run(args: string[]): Promise<void> {
  const { values, positionals } = await readLine(args, { limit: text });
  await runInWallet(
    { name: 'history', ...placeOf(values, positionals), limit: wholeNumber('limit', values.limit ?? '20') },
    values,
    printing(values, ({ entries }) => {
      const rows = entries.map(({ time, direction, amount, symbol, title, account, memo }) => [
        time?.replace(/\.\d+/, '') ?? '',
        (direction === 'in' ? '+' : '-') + amount,
        symbol,
        account.name ?? '',
        memo === null ? title : `${title}, with the memo “${memo}”`,
      ]);
      return rows.length > 0
        ? table(['TIME', 'AMOUNT', 'ASSET', 'ACCOUNT', 'WHAT'], rows, ['AMOUNT'])
        : 'No entries.';
    }),
  );
}
