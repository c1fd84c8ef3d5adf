import * as z from 'zod';
import { fromHex } from '../../../shared/bytes.ts';
import { type Descriptor, Rule } from '../../../shared/descriptors.ts';
import { AccountId, DescriptorId, SignerId } from '../../../shared/ids.ts';
import { truncated } from '../../../shared/text.ts';
import { type Gtv, integer } from '../../postchain/gtv/value.ts';
import { merkleHash } from '../../postchain/merkle.ts';
import { int64, wire } from '../../postchain/shapes.ts';
import type { AccountDescriptor } from '../tokens.ts';

const rule = z
  .tuple([Rule.shape.operator, Rule.shape.variable, int64])
  .transform(([operator, variable, value]): Rule => ({ operator, variable, value }));
const rules = ruleList(rule);

/** FT4 writes no rules as null, one rule bare, and several after "and". */
export function ruleList<Item>(item: z.ZodType<Item>) {
  return z.union([
    z.null().transform((): Item[] => []),
    item.transform((only) => [only]),
    z.tuple([z.literal('and')], item).transform(([, ...all]) => all),
  ]);
}

const flags = z.array(z.string());
const single = z
  .tuple([flags, wire(SignerId)])
  .transform(([flags, signer]) => ({ kind: 'single' as const, flags, required: 1, signers: [signer] }));
const multi = z
  .tuple([flags, z.int(), z.array(wire(SignerId))])
  .transform(([flags, required, signers]) => ({ kind: 'multi' as const, flags, required, signers }));

/** A descriptor as an operation's argument. */
export const descriptorArgument = z
  .union([z.tuple([z.literal(0), single, rules]), z.tuple([z.literal(1), multi, rules])])
  .transform(([, holders, rules]): Descriptor => ({ ...holders, rules }));

/** A descriptor as queries return it. */
export const descriptorReply = z
  .object({ id: DescriptorId, args: z.union([single, multi]), rules })
  .transform(
    ({ id, args, rules }): AccountDescriptor => ({
      id,
      ...args,
      flags: args.flags.map((flag) => truncated(flag)),
      rules,
    }),
  );

export function descriptorToGtv({ kind, flags, required, signers, rules }: Descriptor): Gtv {
  const keys = signers.map(fromHex);
  const each = rules.map(({ operator, variable, value }) => [operator, variable, integer(value)]);
  const allRules = each.length > 1 ? ['and', ...each] : (each[0] ?? null);
  return kind === 'single' ? [0, [flags, ...keys], allRules] : [1, [flags, required, keys], allRules];
}

/** Both hash versions agree on it. */
export function descriptorIdOf(descriptor: Descriptor): DescriptorId {
  return DescriptorId.parse(merkleHash(descriptorToGtv(descriptor), 2));
}

/** The id that FT4's own strategies give a new account. Both hash versions agree on it. */
export function newAccountId({ signers }: Descriptor): AccountId {
  const [first, ...others] = signers.toSorted().map(fromHex);
  return AccountId.parse(merkleHash(first && others.length === 0 ? first : [first ?? null, ...others], 2));
}
