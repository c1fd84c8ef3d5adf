import type { Input } from '../../../shared/contract/index.ts';
import { LatchkeyError } from '../../../shared/errors.ts';
import { shortId, signerKind } from '../../../shared/ids.ts';
import type { Warning } from '../../../shared/review.ts';
import { type Chain, tokensOf } from '../../chain.ts';
import type { Operation } from '../../postchain/transaction.ts';
import { type Draft, type Intent, makeDraft } from '../../signing/draft.ts';
import type { Order } from '../../signing/order.ts';
import { joinPlans, planOf } from '../../tokens/plan.ts';
import { operationOf } from './arguments.ts';
import type { Structures } from './structures.ts';

export class DraftRefusedError extends LatchkeyError {
  override name = 'DraftRefusedError';
}

/** What sets an order apart whose transaction is kept for this long, and sent only when the user asks. */
export function keptFor(lifetime: number, intent: Intent): Partial<Order> {
  return {
    delivery: 'keep',
    async draft(chain, context) {
      const draft = await makeDraft(chain, intent, context, lifetime);
      return [{ ...draft, warnings: [keptWarning(draft)] }];
    },
  };
}

function keptWarning({ chain, counters }: Draft): Warning {
  const sentences = [
    'This is kept, and sent only when you ask. A signature cannot be taken back: whoever gets a copy can send it',
    chain.facts.standardOperations
      ? ' until its deadline.'
      : ' at any time, since this chain takes no deadline.',
    counters.length > 0
      ? ' Its EVM signature has no deadline, and holds until that key is next used for the account.'
      : '',
  ];
  return { code: 'kept', severity: 'caution', message: sentences.join('') };
}

export function intentOf(
  { operations: calls, account, signers }: Input<'console.draft'>,
  structures: Structures,
): Intent {
  return async (chain, context) => {
    const structure = await structures.of(chain);
    const operations = calls.map((call) => operationOf(call, structure));
    checkNotStandard(operations, chain);
    const stranger = signers.find((signer) => !context.held.has(signer) || signerKind(signer) === 'evm');
    if (stranger) {
      throw new DraftRefusedError(
        `Only this wallet's Chromia keys can be signers, and ${shortId(stranger)} is not one.`,
      );
    }
    const plan =
      account === null
        ? planOf(operations)
        : await tokensOf(chain).planOperations(account, operations, context);
    return joinPlans([plan, planOf([], [...new Set(signers)])]);
  };
}

export function checkNotStandard(operations: Operation[], chain: Chain): void {
  const standard = operations.find(({ name }) => name === 'nop' || name === 'timeb');
  if (standard && chain.facts.standardOperations) {
    throw new DraftRefusedError(
      `The wallet adds a ${standard.name} itself, and a chain refuses a second one. Remove it.`,
    );
  }
}
