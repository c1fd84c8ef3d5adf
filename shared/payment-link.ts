import * as z from 'zod';
import { LatchkeyError } from './errors.ts';
import { AccountId, AssetId, ChainRid } from './ids.ts';
import { LINK_SCHEME } from './link-scheme.ts';
import { visible } from './text.ts';

const START = /^latchkey:(?:\/\/)?pay\/?\?/i;
const MAX_LENGTH = 5000;

/** The amount is in the asset's smallest units, which no country misreads. */
const Fields = z.strictObject({
  chain: ChainRid,
  to: AccountId.check(z.refine((id) => id !== '')),
  asset: z.optional(AssetId),
  amount: z
    .string()
    .regex(/^[1-9]\d{0,77}$/)
    .transform(BigInt)
    .optional(),
});
export type PaymentLink = z.output<typeof Fields>;

export class InvalidLinkError extends LatchkeyError {
  override name = 'InvalidLinkError';

  constructor(fault: string) {
    super(`This payment link cannot be used: ${fault}. Ask whoever gave it to you for a new one.`);
  }
}

export function formatPaymentLink(link: PaymentLink): string {
  const given = Object.entries(link).filter(([, value]) => value !== undefined);
  return `${LINK_SCHEME}:pay?${given.map((field) => field.join('=')).join('&')}`;
}

/** A field that is not understood may be a condition of the payment, so it is refused and not skipped. */
export function parsePaymentLink(text: string): PaymentLink {
  if (text.length > MAX_LENGTH) throw new InvalidLinkError('it is too long');
  if (!START.test(text)) throw new InvalidLinkError('it does not begin with “latchkey:pay?”');
  const fields = [...new URLSearchParams(text.trim().replace(START, ''))];
  const repeated = fields.find(([name], i) => fields.findIndex(([other]) => other === name) < i);
  if (repeated) throw new InvalidLinkError(`it has ${quoted(repeated[0])} twice`);
  const unknown = fields.find(([name]) => !Object.hasOwn(Fields.shape, name));
  if (unknown) throw new InvalidLinkError(`this Latchkey does not know its ${quoted(unknown[0])}`);

  const { data, error } = Fields.safeParse(Object.fromEntries(fields));
  if (!data)
    throw new InvalidLinkError(`its ${quoted(String(error.issues[0]?.path[0]))} is missing or malformed`);
  if ((data.asset === undefined) !== (data.amount === undefined)) {
    throw new InvalidLinkError('it has only one of “asset” and “amount”');
  }
  return data;
}

function quoted(name: string): string {
  return `“${visible(name.slice(0, 20))}”`;
}
