import { table } from './table.ts';
import { placeOf, readLine, WALLET_HELP } from './wallet/line.ts';
import { printing, runInWallet } from './wallet/run.ts';

export const help = `Usage: latchkey balance [ACCOUNT] [OPTIONS]

Shows what each account holds now, in whole tokens. With a node and an account's id, it needs no key.

Options:
${WALLET_HELP}`;

export async function run(args: string[]): Promise<void> {
  const { values, positionals } = await readLine(args, {});
  await runInWallet(
    { name: 'balance', ...placeOf(values, positionals) },
    values,
    printing(values, ({ balances }) => {
      const rows = balances.map(({ amount, symbol, account, chain }) => [
        amount,
        symbol,
        account.name ?? '',
        chain.name,
      ]);
      return rows.length > 0
        ? table(['AMOUNT', 'ASSET', 'ACCOUNT', 'CHAIN'], rows, ['AMOUNT'])
        : 'No tokens.';
    }),
  );
}
