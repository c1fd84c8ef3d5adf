import { type Callable, findCallable, type Parameter } from '../../shared/rell.ts';
import type { ChainClient } from '../postchain/client.ts';
import type { Gtv } from '../postchain/gtv/value.ts';
import { readStructure } from '../postchain/structure.ts';
import type { Operation } from '../postchain/transaction.ts';
import type { Library } from './tokens.ts';

/** A chain does not say which of an app's operations open accounts by themselves, so their names must. */
const REGISTERS =
  /(?:^|[._])(?:(?:register|sign_?up)(?:_?(?:account|user|player|with|by)\w*)?|create_?(?:account|user)\w*)$/i;

/** The operations by which a chain's app opens accounts, beside those of its library. */
export async function readAppRegistrations(client: ChainClient, library: Library['name']) {
  const structure = await readStructure(client);
  const operations = structure.callables.filter(({ kind }) => kind === 'operation');
  const own = operations.filter(({ mount }) => !mount.startsWith(`${library}.`));
  const isDescriptor = ({ type }: Pick<Parameter, 'type'>) =>
    type.kind === 'struct' && type.name.includes(library) && type.name.endsWith(':auth_descriptor');
  const isLogin = ({ type }: Parameter) => type.kind === 'nullable' && isDescriptor({ type: type.of });
  /** Of those with this many main descriptors, the parameters that are left for the user. */
  const taking = (count: number, among: Callable[]) =>
    among
      .filter(({ parameters }) => parameters.filter(isDescriptor).length === count)
      .map((each) => ({
        ...each,
        parameters: each.parameters.filter((one) => !isDescriptor(one) && !isLogin(one)),
      }));
  const named = (names: string[]) => own.filter(({ mount }) => names.includes(mount));
  return {
    /** A chain that lists nothing may have anything. */
    has: (name: string) => operations.length === 0 || operations.some(({ mount }) => mount === name),
    standalone: taking(
      1,
      own.filter(({ mount }) => REGISTERS.test(mount)),
    ),
    strategiesAmong: (names: string[]) => taking(1, named(names)),
    closingsAmong: (names: string[]) =>
      named(names).filter(({ parameters }) => !parameters.some(isDescriptor)),
    takesLogin: (name: string) => findCallable(structure, 'operation', name).parameters.some(isLogin),
    /** Puts the descriptors into a call, wherever its operation has them. */
    complete({ name, args }: Operation, main: Gtv, login: Gtv = null): Operation {
      const given = args.values();
      const { parameters } = findCallable(structure, 'operation', name);
      return {
        name,
        args: parameters.map((each) =>
          isDescriptor(each) ? main : isLogin(each) ? login : (given.next().value ?? null),
        ),
      };
    },
  };
}
