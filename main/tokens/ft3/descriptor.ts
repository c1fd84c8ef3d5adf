import * as z from 'zod';
import { fromHex, toHex } from '../../../shared/bytes.ts';
import { type Descriptor, MANAGE, Rule, TRANSFER } from '../../../shared/descriptors.ts';
import { AccountId, DescriptorId, SignerId } from '../../../shared/ids.ts';
import { truncated } from '../../../shared/text.ts';
import { decodeGtv } from '../../postchain/gtv/decode.ts';
import { type Gtv, integer } from '../../postchain/gtv/value.ts';
import { merkleHash } from '../../postchain/merkle.ts';
import { ABORT_EARLY, anyGtv, int64 } from '../../postchain/shapes.ts';
import type { AccountDescriptor } from '../tokens.ts';
import { asText, bytesOrHex, descriptorId, idOf } from './values.ts';

/** A chain takes two levels of "and", and ft3-lib nests them to the left. */
export const MAX_RULES = 3;

const key = idOf(SignerId).check(z.refine((id) => id.length === 66, 'must be a public key'));

const rule = z
  .tuple([Rule.shape.variable, Rule.shape.operator, int64])
  .transform(([variable, operator, value]): Rule[] => [{ variable, operator, value }]);
const joined = (side: z.ZodType<Rule[]>) =>
  z.union([
    rule,
    z.tuple([side, z.literal('and'), side]).transform(([left, , right]) => [...left, ...right]),
  ]);
const rules = z.union([z.null().transform((): Rule[] => []), joined(joined(rule))]);

const flags = z.array(z.string());
const single = z
  .tuple([flags, bytesOrHex])
  .transform(([flags, key]) => ({ flags, required: 1, keys: [key] }));
const multi = z
  .tuple([flags, z.int(), z.array(bytesOrHex)])
  .transform(([flags, required, keys]) => ({ flags, required: Math.max(required, 1), keys }));
const KINDS = { S: ['single', single], M: ['multi', multi] } as const;

/** The participants count as bytes however they were sent, and the rest as it was. Both hash versions agree. */
function hashOf(type: string, participants: Uint8Array[], args: Gtv, rules: Gtv): DescriptorId {
  return DescriptorId.parse(merkleHash([type, participants, args, rules], 2));
}

/**
 * A descriptor as an operation's argument. The participants are who may sign, yet the chain will list the keys
 * of the third part. Where the two differ, the descriptor is a disguise, and does not fit.
 */
export const descriptorArgument = z
  .tuple([z.enum(['S', 'M']), z.array(key).min(1), anyGtv, anyGtv])
  .transform(([type, signers, args, written], context): AccountDescriptor => {
    const [kind, shape] = KINDS[type];
    const [terms, parsed] = [
      shape.safeParse(args, ABORT_EARLY).data,
      rules.safeParse(written, ABORT_EARLY).data,
    ];
    if (terms?.keys.map(toHex).join() === signers.join() && parsed) {
      const id = hashOf(type, terms.keys, args, written);
      return { id, kind, signers, required: terms.required, flags: terms.flags, rules: parsed };
    }
    context.addIssue(parsed ? 'must have the same keys in both lists' : 'must have rules that FT3 knows');
    return z.NEVER;
  });

/**
 * A descriptor as the chain lists it: without its rules. Its id tells whether it has any. None is given for one
 * that the library could never use.
 */
export const descriptorReply = z
  .object({ id: descriptorId, type: z.string(), args: bytesOrHex })
  .transform(({ id, type, args: encoded }): AccountDescriptor[] => {
    if (type !== 'S' && type !== 'M') return [];
    const [kind, shape] = KINDS[type];
    const args = decodeGtv(encoded);
    const { data: terms } = shape.safeParse(args, ABORT_EARLY);
    if (!terms) return [];
    const { flags, required, keys } = terms;
    const signers = keys.flatMap((each) => key.safeParse(each).data ?? []);
    const listed = { id, kind, signers, required, flags: flags.map((flag) => truncated(flag)), rules: [] };
    return [hashOf(type, keys, args, null) === id ? listed : { ...listed, rulesUnknown: true }];
  });

/** Byte for byte as ft3-lib writes it, or the same key would open another account. */
export function descriptorToGtv({
  kind,
  signers,
  required,
  flags,
  rules,
}: Descriptor): [string, Gtv, Gtv, Gtv] {
  const keys = signers.map(asText);
  const ordered = [...new Set([...[MANAGE, TRANSFER].filter((flag) => flags.includes(flag)), ...flags])];
  const [first = null, ...others] = rules.map(({ variable, operator, value }) => [
    variable,
    operator,
    integer(value),
  ]);
  const all = others.reduce<Gtv>((left, right) => [left, 'and', right], first);
  return kind === 'single'
    ? ['S', keys, [ordered, ...keys], all]
    : ['M', keys, [ordered, required, keys], all];
}

export function idFor(descriptor: Descriptor): DescriptorId {
  const [type, , args, rules] = descriptorToGtv(descriptor);
  return hashOf(type, descriptor.signers.map(fromHex), args, rules);
}

/** An account has the id of its first descriptor. */
export function accountOpenedBy({ id }: Pick<AccountDescriptor, 'id'>): AccountId {
  return AccountId.parse(id);
}
