import * as z from 'zod';
import type { Descriptor } from '../../../shared/descriptors.ts';
import type { ChainClient } from '../../postchain/client.ts';
import { ABORT_EARLY, shortText } from '../../postchain/shapes.ts';
import type { Operation } from '../../postchain/transaction.ts';
import { ifOffered } from '../optional.ts';
import { descriptorArgument } from './descriptor.ts';

/** The operations that can stand before a registration. A chain's own may have any name. */
export function readStrategies(client: ChainClient): Promise<string[]> {
  return ifOffered(
    client.query('ft4.get_enabled_registration_strategies', {}, { shape: z.array(shortText) }),
    [],
  );
}

/** The chain is asked only about an operation of its own that takes a descriptor. */
export async function isStrategy(client: ChainClient, operation: Operation): Promise<boolean> {
  if (operation.name.startsWith('ft4.')) return operation.name.startsWith('ft4.ras_');
  return descriptorArguments(operation).length > 0 && (await readStrategies(client)).includes(operation.name);
}

/** Of an operation that opens an account: the main descriptor, then perhaps a login's. They need not come last. */
export function descriptorArguments({ args }: Operation): Descriptor[] {
  return args
    .filter(Array.isArray)
    .flatMap((arg) => descriptorArgument.safeParse(arg, ABORT_EARLY).data ?? []);
}
