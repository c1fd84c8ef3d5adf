import * as z from 'zod';
import { toFailure } from '../../shared/errors.ts';
import type { Relay, RelaySet } from '../../shared/relays.ts';
import { visible } from '../../shared/text.ts';
import { toNodeUrl } from '../postchain/nodes/url.ts';
import { fileFormat } from './files.ts';

export const MAX_RELAYS = 32;

const Name = z.string().trim().min(1).max(60).transform(visible);

const Url = z.string().transform((text, context) => {
  try {
    return toNodeUrl(text);
  } catch (error) {
    context.addIssue(toFailure(error).message.replace(/\.$/, ''));
    return z.NEVER;
  }
});

const RelayShape = z.object({
  name: Name,
  url: Url,
  key: z
    .string()
    .toUpperCase()
    .regex(/^[0-9A-F]{64}$/, 'must be a key of 64 hex digits'),
  power: z.int32().positive(),
});

const differIn = (field: keyof Relay) => (relays: Relay[]) =>
  new Set(relays.map((relay) => relay[field])).size === relays.length;

const file = fileFormat(
  'latchkey-relay-set',
  'relay set',
  z.object({
    name: Name,
    chainId: z.string().regex(/^[\w.-]{1,50}$/, 'must be a CometBFT chain id'),
    relays: z
      .array(RelayShape)
      .min(1)
      .max(MAX_RELAYS)
      .refine(differIn('key'), 'must each have their own key')
      .refine(differIn('name'), 'must each have their own name')
      .refine(differIn('url'), 'must each have their own address'),
  }),
);

/** Reads the file that `latchkey relay init` writes. */
export const parseRelaySet: (file: string | Uint8Array) => RelaySet = file.parse;
export const formatRelaySet: (set: RelaySet) => string = file.format;
