import * as z from 'zod';
import type { Failure } from '../errors.ts';
import type { Relay, RelayProgress, SetHealth, Stage } from '../relays.ts';
import { FileHandle, type Requested, type Saved, takes } from './call.ts';

/** The id of the relay that runs inside the wallet. Any other set's is its chain id, which has no colon. */
export const LOCAL_SET = ':local';

/** The scope of saved address books. Nothing else may write to it. */
export const BOOK_SCOPE = 'address-book';

export interface RelaySetView {
  id: string;
  name: string;
  relays: Relay[];
  warnings: string[];
}

export interface Owner {
  id: string;
  /** Where its key comes from. */
  name: string;
  address: string;
  needsBackup: boolean;
}

export interface ScopeView {
  fingerprint: string;
  chainId: string;
  /** Null if no record in it was written by a wallet, for only those carry the name. */
  name: string | null;
  records: number;
  bytes: number;
  removals: number;
}

const ScopeList = z.enum(['records', 'removals']);
export type ScopeList = z.output<typeof ScopeList>;

export interface RecordView {
  position: number;
  hash: string;
  time: number;
  fileName: string | null;
  content:
    | { kind: 'text'; isPublic: boolean; bytes: number; beginning: string; isWhole: boolean }
    | { kind: 'binary'; isPublic: boolean; bytes: number }
    | { kind: 'removal'; removed: string };
}

export interface BroadcastView {
  id: string;
  /** The review's sentences. */
  summary: string[];
  approvedAt: number;
  stage: Stage;
  cause: Failure | null;
  relays: RelayProgress[];
  height: number | null;
  /** For a failed batch that was sent anew, the stage of the latest try. */
  resent: Stage | null;
}

export interface CheckedReceipt {
  setName: string;
  address: string;
  kind: 'write' | 'remove';
  records: number;
  chainIds: string[];
  height: number;
  time: number;
  signers: string[];
}

/** What restoring an address book does about one of its entries. */
export interface BookChange {
  what: 'contact' | 'account' | 'key' | 'note';
  /** Whole, since it may be a payee's. */
  id: string;
  chainName: string | null;
  text: string;
  /** `rename` is for the user's own accounts and keys. A contact or a note that differs here is kept. */
  action: 'add' | 'rename' | 'keep' | 'absent';
  /** What stands here in its place. */
  present: string | null;
}

export interface BookPreview {
  /** Names these very changes. */
  digest: string;
  savedAt: number;
  changes: BookChange[];
  unchanged: number;
}

export const Scope = z
  .string()
  .trim()
  .min(1, 'Give each record a collection, such as "notes".')
  .max(60, 'A collection’s name may have at most 60 characters.')
  .transform((name) => name.toWellFormed().normalize());

const set = z.string().max(50);
const id = z.string().max(64);
const fingerprint = z.string().regex(/^[0-9A-F]{16}$/);
const position = z.int().nonnegative();
const content = z.union([
  z.object({ text: z.string().min(1, 'Write something in each record, or choose a file.') }),
  z.object({ file: FileHandle }),
]);

export const relays = {
  'relays.list': takes({}).gives<RelaySetView[]>(),
  /** The id of the set that was last chosen or imported, which may have been forgotten since. */
  'relays.chosen': takes({}).gives<string | null>(),
  'relays.choose': takes({ set }).gives(),
  'relays.import': takes({ file: FileHandle }).gives<{ id: string }>(),
  'relays.forget': takes({ set }).gives(),
  /** Asks the relays. */
  'relays.health': takes({ set }).gives<SetHealth>(),
  /** The one in use comes first. A wallet with no phrase has none until it makes one. */
  'relays.owners': takes({}).gives<Owner[]>(),
  'relays.useOwner': takes({ id }).gives(),
  'relays.makeOwner': takes({}).gives(),

  'relayRecords.scopes': takes({ set }).gives<{ scopes: ScopeView[]; bytes: number; quota: number }>(),
  /** Newest first, each checked against the owner's signature. */
  'relayRecords.list': takes({ set, fingerprint, list: ScopeList, before: position.nullable() }).gives<{
    records: RecordView[];
    next: number | null;
  }>(),
  /** The whole of a record that is text. */
  'relayRecords.text': takes({ set, fingerprint, position }).gives<string>(),
  /** Null if the user cancels. */
  'relayRecords.save': takes({ set, fingerprint, position }).gives<Saved | null>(),
  /** Refuses if the set cannot commit. No relay sees the records before they are approved. */
  'relayRecords.draft': takes({
    set,
    records: z.array(z.object({ scope: Scope, isPublic: z.boolean(), content })),
  }).gives<Requested>(),
  'relayRecords.draftRemoval': takes({ set, fingerprint, position }).gives<Requested>(),

  /** Newest first. */
  'relayBroadcasts.list': takes({ set, limit: z.int().positive() }).gives<BroadcastView[]>(),
  'relayBroadcasts.get': takes({ id }).gives<BroadcastView | null>(),
  /** A new batch with the records of one that has failed. */
  'relayBroadcasts.draftAgain': takes({ id }).gives<Requested>(),
  'relayBroadcasts.saveReceipt': takes({ id }).gives<Saved | null>(),
  /** Against the pinned keys alone: no relay is asked. */
  'relayBroadcasts.checkReceipt': takes({ file: FileHandle }).gives<CheckedReceipt>(),

  'relayAddressBook.draft': takes({ set }).gives<Requested>(),
  /** Of the newest saved book, or of the one at `position`. It changes nothing. */
  'relayAddressBook.preview': takes({ set, position: position.nullable() }).gives<BookPreview>(),
  'relayAddressBook.restore': takes({ digest: z.string() }).gives(),
};
