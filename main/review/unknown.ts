import type { KeyAbilities, Warning } from '../../shared/review.ts';
import { type Gtv, isDict, sortedEntries } from '../postchain/gtv/value.ts';
import { formatLiteral } from '../postchain/literal/format.ts';
import type { Operation } from '../postchain/transaction.ts';
import { descriptorsIn } from '../tokens/authorisations.ts';
import { descriptorIdOf } from '../tokens/ft4/descriptor.ts';
import { authorisationIn, namedEvmSigners } from '../tokens/ft4/operations.ts';
import type { DescriptorRef } from '../tokens/plan.ts';
import { describeFlags, powersOf } from '../tokens/rights.ts';
import { abilityLines } from './abilities.ts';
import { argumentDetails } from './arguments.ts';
import type { Facts } from './facts.ts';
import type { ChainProfile, Description } from './operation.ts';
import { isPlainName, partyDetail } from './words.ts';

/** How far an operation can reach. `clause` ends the sentence that calls it unknown. */
interface Reach {
  severity: Warning['severity'];
  clause: string;
  keys?: KeyAbilities[];
}

/**
 * An operation that is not known: its name and arguments, the chain's words for it, and no guess at its meaning.
 * Those words have no say in the warning, which goes by the rights of the keys in the two operations `before`.
 */
export function describeUnknown(
  operation: Operation,
  before: Operation[],
  facts: Facts,
  chain: ChainProfile,
): Description {
  const { name, args } = operation;
  const shownName = isPlainName(name) ? name : formatLiteral(name);
  const previous = before.at(-1);
  const by = previous && authorisationIn(previous);
  const { severity, clause, keys } = reachOf(operation, before, by, facts, chain);
  const chainWords = by && facts.chainWords?.(operation, by);
  const listed = (args: Gtv[]) => argumentDetails({ name, args }, facts, by !== undefined);
  const others = facts.hashVersion === 2 ? [] : otherReadings(args);

  const warnings: Warning[] = [
    {
      code: 'unknown-operation',
      severity,
      message: `Latchkey does not know what ${shownName} does${clause}. Approve it only if you trust the app.`,
    },
  ];
  if (others.length > 0) {
    const message = `Under hash version 1, this signature also holds for ${shownName} with the contents of its one argument as separate arguments. Check each reading.`;
    warnings.push({ code: 'two-readings', severity: 'danger', message });
  }
  return {
    sentence: `Call ${shownName}`,
    ...(chainWords && { chainWords }),
    details: [
      ...(by ? [partyDetail('For', by.account, facts)] : []),
      ...listed(args),
      ...others.flatMap((reading, i) =>
        listed(reading).map((detail) => ({ ...detail, label: `Reading ${i + 2}: ${detail.label}` })),
      ),
    ],
    ...(keys && { keys }),
    warnings,
  };
}

function reachOf(
  operation: Operation,
  before: Operation[],
  by: DescriptorRef | undefined,
  facts: Facts,
  chain: ChainProfile,
): Reach {
  const danger = (clause: string): Reach => ({ severity: 'danger', clause });
  // The bytes name a descriptor by its hash, so a node cannot tell of weaker flags than it has.
  const flags =
    by && facts.descriptorsOf(by.account)?.find((each) => descriptorIdOf(each) === by.descriptor)?.flags;
  const handlers = by && facts.authHandlers?.();
  const powers = flags ? powersOf(flags, handlers) : [];
  if (powers.length > 0) return danger(`, and the key that authorises it may ${describeFlags(powers)}`);
  if (by && !(flags && handlers))
    return danger(', nor what the key that authorises it may do with your account');
  // Such a signature need cover neither the descriptor nor the account, and one that consents can also authorise.
  const own = before.slice(by ? -2 : -1);
  if (own.some((each) => each.name === 'ft4.evm_auth' || namedEvmSigners(each).length > 0))
    return danger(', and an EVM signature for it may serve any account of that address');
  if (!flags || !handlers) {
    return facts.keysActDirectly
      ? danger(', and on this chain it can act for any account of the keys that sign')
      : { severity: 'caution', clause: '' };
  }
  if (descriptorsIn(operation).length > 0)
    return danger(', and it may give another key access to the account');
  return {
    severity: 'caution',
    clause:
      ". The key that authorises it has no general right to move tokens or to manage the account, though the app's own code can do either",
    keys: [
      {
        title: 'What this key can do at most',
        lines: abilityLines(handlers, { flags, isMain: false }, chain),
        isFolded: true,
      },
    ],
  };
}

/** The argument lists that hash version 1 cannot tell from a list of one container. */
function otherReadings([only, ...rest]: Gtv[]): Gtv[][] {
  if (rest.length > 0) return [];
  const inner = Array.isArray(only) ? only : isDict(only) ? sortedEntries(only).flat() : undefined;
  return inner ? [inner, ...otherReadings(inner)] : [];
}
