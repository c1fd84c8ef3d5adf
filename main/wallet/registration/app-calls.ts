import type { AppCall, AppOperation } from '../../../shared/contract/registration.ts';
import { type Callable, type RellType, typeName } from '../../../shared/rell.ts';
import type { Chain } from '../../chain.ts';
import { readStructure } from '../../postchain/structure.ts';
import type { Operation } from '../../postchain/transaction.ts';
import { operationOf } from '../console/arguments.ts';
import { NotOfferedError } from './errors.ts';

/** What has parts cannot be typed into one box but as a literal. */
export function takesLiteral({ kind }: RellType): boolean {
  return ['nullable', 'list', 'set', 'map', 'tuple', 'struct', 'gtv', 'opaque'].includes(kind);
}

export function formOf({ mount, parameters }: Callable): AppOperation {
  return {
    mount,
    parameters: parameters.map(({ name, type }) => ({
      name,
      type: typeName(type),
      literal: takesLiteral(type),
    })),
  };
}

export async function readCall(
  { mount, args }: AppCall,
  among: (Callable | null)[],
  chain: Chain,
): Promise<Operation> {
  const callable = among.find((each) => each?.mount === mount);
  if (!callable || callable.parameters.length !== args.length) throw new NotOfferedError();
  const entries = new Map(
    callable.parameters.map(({ name, type }, i) => {
      const typed = args[i] ?? '';
      return [name, takesLiteral(type) ? { literal: typed } : typed];
    }),
  );
  const { structs } = await readStructure(chain.client);
  return operationOf({ kind: 'operation', mount, entries }, { callables: [callable], structs });
}
