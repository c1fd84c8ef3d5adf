import { type Callable, findCallable, type Parameter } from '../../shared/rell.ts';
import type { ChainClient } from '../postchain/client.ts';
import type { Gtv } from '../postchain/gtv/value.ts';
import { readStructure } from '../postchain/structure.ts';
import type { Operation } from '../postchain/transaction.ts';
import type { Library } from './tokens.ts';

/** A chain does not say which of an app's operations open accounts, so their names must. */
const REGISTERS =
  /(?:^|[._])(?:(?:register|sign_?up)(?:_?(?:account|user|player|with|by)\w*)?|create_?(?:account|user)\w*)$/i;

/** The operations by which a chain's app opens accounts, beside those of its library. */
export async function readAppRegistrations(client: ChainClient, library: Library['name']) {
  const structure = await readStructure(client);
  const operations = structure.callables.filter(({ kind }) => kind === 'operation');
  const own = operations.filter(({ mount }) => !mount.startsWith(`${library}.`) && REGISTERS.test(mount));
  const isDescriptor = ({ type }: Parameter) =>
    type.kind === 'struct' && type.name.includes(library) && type.name.endsWith(':auth_descriptor');
  const taking = (count: number) =>
    own.filter(({ parameters }: Callable) => parameters.filter(isDescriptor).length === count);
  return {
    /** A chain that lists nothing may have anything. */
    has: (name: string) => operations.length === 0 || operations.some(({ mount }) => mount === name),
    /** Those that take a descriptor, each without that parameter. */
    standalone: taking(1).map((each) => ({
      ...each,
      parameters: each.parameters.filter((one) => !isDescriptor(one)),
    })),
    closings: taking(0),
    /** Puts the descriptor into a call of one that stands alone. */
    complete({ name, args }: Operation, descriptor: Gtv): Operation {
      const { parameters } = findCallable(structure, 'operation', name);
      return { name, args: args.toSpliced(parameters.findIndex(isDescriptor), 0, descriptor) };
    },
  };
}
