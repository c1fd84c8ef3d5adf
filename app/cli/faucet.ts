import { visible } from '../../shared/text.ts';
import { reviewText } from './review-text.ts';
import { readLine, SIGNING_OPTIONS, signingOf, WALLET_HELP } from './wallet/line.ts';
import { printing, runInWallet } from './wallet/run.ts';
import { tellVerdict } from './wallet/verdict.ts';

export const help = `Usage: latchkey faucet [ACCOUNT] [OPTIONS]

Gives an account 1,000 practice tokens on a sandbox, and prints its id. With no ACCOUNT it is the key's own,
which is opened first if need be. Only that takes a signature.

Options:
  --dry-run            Give nothing, and stop after the review if there is one
  -y, --yes            Open the account without asking
  --wait SECONDS       How long to wait for a block, or for another command to end (90)
${WALLET_HELP}`;

export async function run(args: string[]): Promise<void> {
  const { yes, wait, 'dry-run': dryRun } = SIGNING_OPTIONS;
  const { values, positionals } = await readLine(args, { yes, wait, 'dry-run': dryRun });
  await runInWallet({ name: 'faucet', ...signingOf(values, positionals) }, values, async (result) => {
    const { accountId, opening, balances } = result;
    if (opening) tellVerdict(opening, values);
    const held = balances.map(({ amount, symbol }) => `${amount} ${visible(symbol)}`);
    if (held.length > 0) console.error(`The account holds ${held.join(', ')}.`);
    const review = values['dry-run'] && opening?.review;
    await printing(values, () => (review ? reviewText(review) : accountId))(result);
  });
}
