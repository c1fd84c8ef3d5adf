import { text } from './options.ts';
import { UsageError } from './usage.ts';
import {
  checkNoMore,
  EXIT_HELP,
  readLine,
  SIGNING_HELP,
  SIGNING_OPTIONS,
  signingOf,
  WALLET_HELP,
} from './wallet/line.ts';
import { runInWallet } from './wallet/run.ts';
import { printingVerdict } from './wallet/verdict.ts';

export const help = `Usage: latchkey send AMOUNT ASSET --to WHO [--to-chain CHAIN] [--memo TEXT] [OPTIONS]

Pays AMOUNT, in whole tokens, of the asset with that symbol or id. It prints the review, signs once that
is approved, and prints the transaction's id.

Options:
  --to WHO             An account id, a public key, an EVM address, or a name in the running wallet
  --to-chain CHAIN     The recipient's chain, if it is another: its name, its RID, or with a key its number
  --memo TEXT          For a recipient that demands one
${SIGNING_HELP}
${WALLET_HELP}

${EXIT_HELP}

Example:
  latchkey send 12.5 PLAY --to "$BOB" --id invoice-17 --yes --key-file alice.key --node localhost:7740 --iid 1`;

export async function run(args: string[]): Promise<void> {
  const { values, positionals } = await readLine(args, {
    ...SIGNING_OPTIONS,
    to: text,
    'to-chain': text,
    memo: text,
  });
  const [amount, asset, ...extra] = positionals;
  const { to, 'to-chain': toChain, memo } = values;
  if (!amount || !asset) throw new UsageError('Give an amount and an asset, as in "send 12.5 PLAY".');
  checkNoMore(extra);
  if (!to?.trim()) throw new UsageError('Say whom to pay, with --to.');
  if (toChain?.trim() === '') throw new UsageError('--to-chain is empty.');
  const payment = { amount, asset, to, toChain, memo: memo?.trim() };
  await runInWallet({ name: 'send', ...signingOf(values), ...payment }, values, printingVerdict(values));
}
