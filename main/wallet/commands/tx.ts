import type { CommandOf } from '../../../shared/commands.ts';
import { signerKind } from '../../../shared/ids.ts';
import { findCallable } from '../../../shared/rell.ts';
import { visible } from '../../../shared/text.ts';
import { tokensIfAny } from '../../chain.ts';
import { type Intent, purposeOf } from '../../signing/draft.ts';
import { ownOrder } from '../../signing/order.ts';
import { joinPlans, planOf } from '../../tokens/plan.ts';
import { operationOf } from '../console/arguments.ts';
import { checkNotStandard } from '../console/order.ts';
import { fill } from '../console/paste.ts';
import { CommandError, type Run } from './caller.ts';
import { oneTransaction } from './following.ts';
import type { CallerAccount } from './names.ts';
import type { Job } from './once.ts';

const REGISTER = { name: 'ft4.register_account', args: [] };

/** One operation, with its arguments read as the Console reads those of a `chr tx` line. */
export function txJob(run: Run, { chainRid, accountId, keys }: CallerAccount, command: CommandOf<'tx'>): Job {
  const { operation: mount, args, registersAccount } = command;
  return {
    typed: ['tx', mount, args, registersAccount],
    async resolve() {
      const structure = await run.deps.call('console.structure', { chainRid });
      const callable = findCallable(structure, 'operation', mount);
      const { entries, surplus } = fill(callable, args, structure.structs);
      if (surplus.length > 0) {
        const names = callable.parameters.map(({ name }) => name).join(', ');
        throw new CommandError(`Too many arguments: the operation is ${visible(`${mount}(${names})`)}.`);
      }
      const operation = operationOf({ kind: 'operation', mount, entries }, structure);
      const operations = registersAccount ? [operation, REGISTER] : [operation];

      const intent: Intent = async (chain, context) => {
        checkNotStandard(operations, chain);
        const plan =
          (await tokensIfAny(chain)?.planOperations(accountId, operations, context)) ?? planOf(operations);
        if (plan.signers.length + plan.messages.length > 0) return plan;
        // Where the chain asks for no auth, the key signs as it does in chr: the operation may look for its signer.
        const own = keys.filter((key) => context.held.has(key) && signerKind(key) === 'chromia');
        return joinPlans([plan, planOf([], own.slice(0, 1))]);
      };
      return {
        terms: ['tx', purposeOf(operations)],
        begin: (commandId, sign) => sign({ ...ownOrder(chainRid, intent), commandId }),
      };
    },
    ...oneTransaction(run),
  };
}
