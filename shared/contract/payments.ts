import * as z from 'zod';
import { AccountId, AssetId, ChainRid, SignerId } from '../ids.ts';
import type { Warning } from '../review.ts';
import { AccountRef, Name, type Requested, type Saved, Typed, takes } from './call.ts';
import { MAX_SHEET_ROWS, SheetSource } from './sheets.ts';

const Contact = AccountRef.extend({ name: Name });
export type Contact = z.output<typeof Contact>;

/** Someone else's public key or EVM address, under the user's name for its holder. It is the same on every chain. */
export const Person = z.object({ id: SignerId, name: Name });
export type Person = z.output<typeof Person>;

export interface NamedSigner extends Person {
  source: 'own' | 'person' | 'team' | 'contact';
}

export interface ContactImport {
  added: Contact[];
  /** The keys that would get a name. */
  people: Person[];
  /** How many rows are in the address book already. */
  known: number;
  problems: { row: number; problem: string }[];
  /** What of the sheet was passed over, in words. */
  ignored: string[];
}

export interface Recipient {
  id: AccountId;
  name: string | null;
  /** What was typed: the id itself, or a signer whose account this is. */
  via: 'id' | 'public key' | 'EVM address';
  /** That signer. */
  signer?: SignerId | undefined;
  warnings: Warning[];
  demandsMemo: boolean;
}

/** Where the recipient is, if not on the sender's chain. */
const toChain = z.optional(ChainRid);

export const payments = {
  /** The accounts that an id, a key or a name stands for. A key may have several, and then the user picks. */
  'payments.findRecipient': takes({ from: AccountRef, toChain, typed: Typed }).gives<Recipient[]>(),
  /** Refuses what the chain would refuse. */
  'payments.draft': takes({
    from: AccountRef,
    to: AccountId,
    /** The key or address by which the user named the recipient. The review says if `to` is only a node's claim. */
    signer: z.optional(SignerId),
    assetId: AssetId,
    amount: z.bigint().positive(),
    /** A payment link asked for it, which the review then says. */
    byLink: z.boolean().optional(),
    toChain,
    memo: Typed.trim().optional(),
  }).gives<Requested>(),
  /** Whether an account takes transfers only with a memo. Null on a chain that has no memos. */
  'payments.memoDemand': takes({ account: AccountRef }).gives<boolean | null>(),
  'payments.setMemoDemand': takes({ account: AccountRef, demands: z.boolean() }).gives<Requested>(),

  /** A contact belongs to one chain: on another, the same id may be someone else's. */
  'contacts.list': takes({}).gives<Contact[]>(),
  /**
   * `who` is an account id, a public key or an EVM address. A key gets the name itself, and so does the account that
   * it has opened alone, but never one that it shares. Tells whether an account was saved. It renames nobody.
   */
  'contacts.save': takes({ chainRid: ChainRid, who: Typed, name: Name }).gives<{ hasAccount: boolean }>(),
  /** The named keys that are not this wallet's. */
  'contacts.signers': takes({}).gives<NamedSigner[]>(),
  'contacts.nameSigner': takes(Person.shape).gives(),
  'contacts.forgetSigner': takes({ id: SignerId }).gives(),
  'contacts.rename': takes({ account: AccountRef, name: Name }).gives(),
  /** All the accounts and the key under one name, also on chains that are off. A name in use on other chains joins the two. */
  'contacts.renamePerson': takes({ from: Name, name: Name }).gives(),
  'contacts.removePerson': takes({ name: Name }).gives(),
  /** Stores nothing. `chainRid` is for rows that name no chain. */
  'contacts.preview': takes({ chainRid: ChainRid, source: SheetSource }).gives<ContactImport>(),
  /** Adds, and replaces none. Gives the number added. */
  'contacts.import': takes({
    contacts: z.array(Contact).max(MAX_SHEET_ROWS),
    people: z.array(Person).max(MAX_SHEET_ROWS).optional(),
  }).gives<number>(),
  /** Null if the user cancels. */
  'contacts.export': takes({}).gives<Saved | null>(),
  'contacts.remove': takes({ account: AccountRef }).gives(),
};
