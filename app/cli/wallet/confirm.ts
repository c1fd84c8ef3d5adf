import { type Approvals, ReviewAgainError, type SigningRequest } from '../../../main/signing/approvals.ts';
import { labelOf } from '../../../main/wallet/commands/names.ts';
import { LatchkeyError } from '../../../shared/errors.ts';
import type { Review } from '../../../shared/review.ts';
import type { Session } from './session.ts';

/** A chain that changes at every look must not keep `--yes` going round. */
const MAX_REVIEWS = 3;

class NotApprovedError extends LatchkeyError {
  override name = 'NotApprovedError';
}

/** What the review's dialog does in the window: shows a request, gets the user's word, and approves it by its digest. */
export async function approveInTerminal(
  session: Session,
  request: SigningRequest,
  approvals: Approvals,
): Promise<void> {
  const { requestId } = approvals.ask(request);
  for (let reviews = 1; ; reviews++) {
    const { digest, review, target } = await approvals.show(requestId);
    if (target.kind === 'chain') session.screen.show({ ...review, chain: labelOf(target.chain) });
    await confirm(session, review);
    session.signal.throwIfAborted();
    try {
      return void (await approvals.approve(requestId, digest));
    } catch (error) {
      if (!(error instanceof ReviewAgainError) || reviews === MAX_REVIEWS) throw error;
    }
  }
}

async function confirm({ values, screen, signal }: Session, { warnings }: Review): Promise<void> {
  const accepted = values.accept?.flatMap((codes) => codes.split(',')) ?? [];
  const open = warnings.filter(({ severity, code }) => severity === 'danger' && !accepted.includes(code));
  const dangers = [...new Set(open.map(({ code }) => code))];
  if (values.yes || !screen.canAsk) {
    const needed = [...(values.yes ? [] : ['--yes']), ...dangers.map((code) => `--accept ${code}`)];
    if (needed.length === 0) return;
    const why = values.yes ? '--yes does not pass a danger' : 'There is no terminal to ask';
    throw new NotApprovedError(
      `${why}, so this was not signed. If the review is what you mean, add ${needed.join(' ')}.`,
    );
  }
  const declined = new NotApprovedError('You did not approve, so this was not signed.');
  for (const code of dangers)
    if ((await screen.ask(`To accept that danger, type ${code}: `, signal)) !== code) throw declined;
  if (!/^y(es)?$/i.test(await screen.ask('Sign and send? [y/N] ', signal))) throw declined;
}
