import { fromTypedHex } from '../../../shared/bytes.ts';
import type { Descriptor, Rule } from '../../../shared/descriptors.ts';
import { LatchkeyError } from '../../../shared/errors.ts';
import type { SignerKind } from '../../../shared/ids.ts';
import { SignerId } from '../../../shared/ids.ts';
import { call } from '../../api/call.ts';

/** A key from the list, or what was typed for someone else's. With neither, none is chosen yet. */
export interface SignerEntry {
  id: string;
  own: SignerId | null;
  typed: string | null;
  /** For the key that was typed. */
  name?: string;
  /** It stands for the phrase's next key of this kind, which is derived only when the form is sent. */
  nextKey?: SignerKind;
}

export interface RuleEntry extends Omit<Rule, 'value'> {
  id: string;
  typed: string;
}

export interface SignerFormValues {
  signers: SignerEntry[];
  /** Null until the user chooses. It may be more than there are signers, while one is being replaced. */
  required: number | null;
}

/** A descriptor as a form holds it. */
export interface DescriptorFormValues extends SignerFormValues {
  flags: string[];
  rules: RuleEntry[];
}

export function ownSigner(own: SignerId | undefined): SignerEntry {
  return { id: crypto.randomUUID(), own: own ?? null, typed: null };
}

export function otherSigner(typed = ''): SignerEntry {
  return { id: crypto.randomUUID(), own: null, typed };
}

export function ruleEntry(variable: Rule['variable'], operator: Rule['operator'], value: number): RuleEntry {
  const typed = variable === 'block_time' ? localTime(value) : String(value);
  return { id: crypto.randomUUID(), variable, operator, typed };
}

export function signersOf({ signers }: SignerFormValues): SignerId[] {
  return signers.map(({ own, typed }, i) => {
    const which = signers.length > 1 ? `signer ${i + 1}` : 'the signer';
    if (own) return own;
    if (typed === null) throw new LatchkeyError(`Choose a key for ${which}.`);
    const signer = SignerId.safeParse(fromTypedHex(typed)).data;
    if (signer) return signer;
    throw new LatchkeyError(`For ${which}, enter a public key (66 hex digits) or an EVM address (40).`);
  });
}

/** A majority, unless the user has chosen. */
export function requiredOf({ signers, required }: SignerFormValues): number {
  return Math.min(required ?? Math.floor(signers.length / 2) + 1, signers.length);
}

/** Puts the names that were typed beside other people's keys in the address book. */
export async function saveNames(values: SignerFormValues): Promise<void> {
  for (const [i, id] of signersOf(values).entries()) {
    const name = values.signers[i]?.name?.trim();
    if (name) await call('contacts.nameSigner', { id, name });
  }
}

export function descriptorOf(values: DescriptorFormValues): Descriptor {
  const { flags, rules } = values;
  const signers = signersOf(values);
  return {
    kind: signers.length > 1 ? 'multi' : 'single',
    signers,
    required: requiredOf(values),
    flags,
    rules: rules.map(ruleOf),
  };
}

function ruleOf({ variable, operator, typed }: RuleEntry, index: number): Rule {
  const digits = variable === 'block_time' ? String(new Date(typed).getTime()) : typed.trim();
  if (/^\d+$/.test(digits)) return { variable, operator, value: BigInt(digits) };
  throw new LatchkeyError(
    `For limit ${index + 1}, enter ${variable === 'block_time' ? 'a date and a time' : 'a whole number'}.`,
  );
}

/** As an input of type `datetime-local` takes it. */
function localTime(time: number): string {
  return new Date(time - new Date(time).getTimezoneOffset() * 60_000).toISOString().slice(0, 16);
}
