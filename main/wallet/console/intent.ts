import type { Input } from '../../../shared/contract/index.ts';
import { LatchkeyError } from '../../../shared/errors.ts';
import { shortId, signerKind } from '../../../shared/ids.ts';
import { tokensOf } from '../../signing/chain.ts';
import type { Intent } from '../../signing/draft.ts';
import { joinPlans, planOf } from '../../tokens/plan.ts';
import { operationOf } from './arguments.ts';
import type { Structures } from './structures.ts';

export class DraftRefusedError extends LatchkeyError {
  override name = 'DraftRefusedError';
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
