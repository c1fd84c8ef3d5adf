import * as z from 'zod';
import { Rule } from '../../../shared/descriptors.ts';
import { LatchkeyError } from '../../../shared/errors.ts';
import type { ChainClient } from '../../postchain/client.ts';
import { QueryFailedError } from '../../postchain/errors.ts';
import { int64, shortText } from '../../postchain/shapes.ts';
import type { Rights } from '../access.ts';
import type { ChainMoment } from '../rules.ts';
import { ruleList } from './descriptor.ts';

const variable = z.union([Rule.shape.variable, z.enum(['relative_block_time', 'relative_block_height'])]);
const configReply = z.object({
  flags: z.array(shortText),
  rules: ruleList(z.tuple([Rule.shape.operator, variable, int64])),
});

export class UnknownLoginConfigError extends LatchkeyError {
  override name = 'UnknownLoginConfigError';

  constructor() {
    super('This chain has no login configuration of that name. Check the name, or use the default one.');
  }
}

/** The chain does not enforce a configuration: it is the dapp's advice to wallets. */
export async function readLoginRights(
  client: ChainClient,
  name: string | undefined,
  start: ChainMoment,
): Promise<Rights> {
  const { flags, rules } = await client
    .query('ft4.get_login_config', { name: name ?? null }, { shape: configReply })
    .catch((error: unknown) => {
      const isUnknown =
        error instanceof QueryFailedError && error.nodeWords?.includes('Unknown login config');
      throw isUnknown ? new UnknownLoginConfigError() : error;
    });
  return {
    flags,
    rules: rules.map(([operator, variable, value]): Rule => {
      switch (variable) {
        case 'relative_block_time':
          return { operator, variable: 'block_time', value: value + BigInt(start.time) };
        case 'relative_block_height':
          return { operator, variable: 'block_height', value: value + BigInt(start.height - 1) };
        default:
          return { operator, variable, value };
      }
    }),
  };
}
