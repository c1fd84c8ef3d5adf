import { table } from './table.ts';
import { checkNoMore, placeOf, readLine, WALLET_HELP } from './wallet/line.ts';
import { printing, runInWallet } from './wallet/run.ts';

export const help = `Usage: latchkey accounts [OPTIONS]

Lists the accounts of a key, or those that the running wallet has shared.
For a key that has none, it gives the id of the account that the key would open.

Options:
${WALLET_HELP}`;

export async function run(args: string[]): Promise<void> {
  const { values, positionals } = await readLine(args, {});
  checkNoMore(positionals);
  await runInWallet(
    { name: 'accounts', ...placeOf(values) },
    values,
    printing(values, ({ accounts }) =>
      table(
        ['ID', 'ACCOUNT', 'CHAIN'],
        accounts.map(({ id, name, chain }) => [id, name ?? '(not opened)', chain.name]),
      ),
    ),
  );
}
