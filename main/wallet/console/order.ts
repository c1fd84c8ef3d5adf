import type { Input } from '../../../shared/contract/index.ts';
import { LatchkeyError } from '../../../shared/errors.ts';
import { shortId, signerKind } from '../../../shared/ids.ts';
import type { Warning } from '../../../shared/review.ts';
import { tokensOf } from '../../chain.ts';
import { type Draft, type Intent, makeDraft, signedOnlyBy } from '../../signing/draft.ts';
import { type Order, ownOrder } from '../../signing/transactions.ts';
import { joinPlans, planOf } from '../../tokens/plan.ts';
import { operationOf } from './arguments.ts';
import type { Structures } from './structures.ts';

export class DraftRefusedError extends LatchkeyError {
  override name = 'DraftRefusedError';
}

export function orderOf({ chainRid, keepFor }: Input<'console.draft'>, intent: Intent): Order {
  if (keepFor === null) return ownOrder(chainRid, intent);
  return {
    chainRid,
    delivery: 'keep',
    async draft(chain, means) {
      const draft = signedOnlyBy(await makeDraft(chain, intent, means, keepFor), means.held);
      return { ...draft, warnings: [...draft.warnings, keptWarning(draft)] };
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
    const standard = operations.find(({ name }) => name === 'nop' || name === 'timeb');
    if (standard && chain.facts.standardOperations) {
      throw new DraftRefusedError(
        `The wallet adds a ${standard.name} itself, and a chain refuses a second one. Remove it.`,
      );
    }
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
