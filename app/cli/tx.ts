import { flag, text } from './options.ts';
import { UsageError } from './usage.ts';
import { EXIT_HELP, readLine, SIGNING_HELP, SIGNING_OPTIONS, signingOf, WALLET_HELP } from './wallet/line.ts';
import { runInWallet } from './wallet/run.ts';
import { printingVerdict } from './wallet/verdict.ts';

export const help = `Usage: latchkey tx OPERATION [ARG…] [OPTIONS]

Calls an operation, with its arguments written as for "chr tx": Rell literals, plain words, or plain hex.
It adds the auth that the chain asks for, a deadline and a nop, and prints the transaction's id.

Options:
  --ft-register-account  Add ft4.register_account after it, as chr does
  --ft-account-id ID     chr's name for --from
  --ft-auth, --await, --nop
                       Taken from chr's lines, and always on
${SIGNING_HELP}
${WALLET_HELP}

${EXIT_HELP}

Example:
  latchkey tx workshop.rename Alice --key-file alice.key --node localhost:7740 --iid 2`;

const CHR_OPTIONS = {
  'ft-register-account': flag,
  'ft-account-id': text,
  'ft-auth': flag,
  await: flag,
  nop: flag,
};

export async function run(args: string[]): Promise<void> {
  const { values, positionals } = await readLine(args, { ...SIGNING_OPTIONS, ...CHR_OPTIONS });
  const [operation, ...words] = positionals;
  if (!operation) throw new UsageError('Give the name of an operation first.');
  const { 'ft-account-id': account, 'ft-register-account': registersAccount = false } = values;
  const signing = signingOf(values, account === undefined ? [] : [account]);
  await runInWallet(
    { name: 'tx', ...signing, operation, args: words, registersAccount },
    values,
    printingVerdict(values),
  );
}
