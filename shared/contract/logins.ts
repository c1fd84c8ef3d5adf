import * as z from 'zod';
import { Descriptor } from '../descriptors.ts';
import type { Failure } from '../errors.ts';
import { ChainRid, SignerId, TxRid } from '../ids.ts';
import { LoginKeeping } from '../keys.ts';
import type { Receipt } from '../review.ts';
import { AccountRef, type Requested, Typed, takes } from './call.ts';

/** A login's rights and limits: the chain's configuration, with whatever is given here in its place. */
export const LoginTerms = z.object({
  /** The name of one of the chain's configurations. Without it, the default one. */
  config: z.string().max(200).optional(),
  flags: Descriptor.shape.flags.optional(),
  lifetimeMs: z.int().positive().optional(),
});
export type LoginTerms = z.output<typeof LoginTerms>;

export const OwnLogin = z.object({ terms: LoginTerms, keeping: LoginKeeping });
export type OwnLogin = z.output<typeof OwnLogin>;

/** A login that is still valid and has the same flags is used again, so that slots do not fill up. */
export type LoginStart = ({ kind: 'requested' } & Requested) | { kind: 'reused'; key: SignerId };

export interface LoginView {
  key: SignerId;
  /** Null once the key is erased, as one in memory is by a lock or an exit. Its descriptor outlasts it. */
  name: string | null;
  /** "move tokens until 25 Dec 2026, 14:30". */
  rights: string;
  keeping: LoginKeeping;
  /** One that has `failed` was refused by the chain or discarded. Its key stays while what was signed can still land. */
  state: 'joining' | 'proposed' | 'failed' | 'active' | 'leaving';
  /** Why its logout has not gone through yet. */
  trouble: Failure | null;
}

export const logins = {
  /** This wallet's own logins, from what is stored. */
  'logins.list': takes({ account: AccountRef }).gives<LoginView[]>(),
  /** What a login on these terms would be if it began now. */
  'logins.preview': takes({ chainRid: ChainRid, terms: LoginTerms }).gives<{
    flags: string[];
    rights: string;
  }>(),
  'logins.begin': takes({ account: AccountRef, ...OwnLogin.shape }).gives<LoginStart>(),
  /** For another program's public key. Approving gives the digest that this key must sign too. */
  'logins.grant': takes({ account: AccountRef, publicKey: Typed, terms: LoginTerms }).gives<LoginStart>(),
  /** The logins for other programs that still wait for their signatures. */
  'logins.unsigned': takes({ account: AccountRef }).gives<Receipt[]>(),
  'logins.countersign': takes({ txRid: TxRid, signature: Typed }).gives(),
  /** Ends after one attempt. If that did not reach the chain, it is tried again until it does. */
  'logins.end': takes({ key: SignerId }).gives(),
};
