import * as z from 'zod';
import { AccountId, AssetId, ChainRid } from '../ids.ts';
import type { Warning } from '../review.ts';
import { AccountRef, Name, type Requested, Typed, takes } from './call.ts';

export interface Contact extends AccountRef {
  name: string;
}

export interface Recipient {
  id: AccountId;
  name: string | null;
  /** What was typed: the id itself, or a signer whose account this is. */
  via: 'id' | 'public key' | 'EVM address';
  warnings: Warning[];
}

export const payments = {
  /** The accounts that typed text stands for. A key may have several, and then the user picks. */
  'payments.findRecipient': takes({ from: AccountRef, typed: Typed }).gives<Recipient[]>(),
  /** Refuses what the chain would refuse. */
  'payments.draft': takes({
    from: AccountRef,
    to: AccountId,
    assetId: AssetId,
    amount: z.bigint().positive(),
    /** A payment link asked for it, which the review then says. */
    byLink: z.boolean().optional(),
  }).gives<Requested>(),

  /** A contact belongs to one chain: on another, the same id may be someone else's. */
  'contacts.list': takes({}).gives<Contact[]>(),
  /** `who` is an account id, a public key or an EVM address. */
  'contacts.save': takes({ chainRid: ChainRid, who: Typed, name: Name }).gives(),
  'contacts.remove': takes({ account: AccountRef }).gives(),
};
