import * as z from 'zod';
import { type ChainRid, type DescriptorId, SignerId, type SignerKind, type TxRid } from '../ids.ts';
import type { Party, Review, Warning } from '../review.ts';
import { FileHandle, Note, type Requested, type Saved, Typed, takes } from './call.ts';
import type { ChainView } from './networks.ts';
import type { Outcome } from './signing.ts';
import { TeamId, Title } from './teams.ts';

export const MAX_REQUEST_BYTES = 16 * 2 ** 20;
export const DEFAULT_DAYS = 7;
/** So that a payout fits in one of a team's messages, with its payees' names. */
export const MAX_TEAM_PAYMENTS = 2000;
export const MAX_PAYEE_NAME_LENGTH = 200;
const DAYS = 'A proposal lasts a whole number of days, from 1 to 365.';

export interface Cosigner extends Party {
  id: SignerId;
  isOwn: boolean;
}

/** Signers of one kind and one descriptor, of whom `required` can authorise. */
export interface SigningOption {
  descriptor: DescriptorId;
  kind: SignerKind;
  required: number;
  signers: Cosigner[];
  /** Whether a team's proposal can leave open which colleagues sign. */
  allowsAny: boolean;
}

/** What the proposer chooses from, where the wallet cannot sign alone. */
export interface ProposalOffer {
  chain: ChainView;
  /** The proposer gets no review until they sign, so these are shown first. */
  warnings: Warning[];
  /** Why none of the wallet's keys will do. Null where they do, but are too few. */
  reason: string | null;
  /** Those in which the wallet has the largest part come first. Opening an account needs none. */
  ways: SigningOption[];
  /** They must sign whichever way is chosen. */
  others: Cosigner[];
  takesDeadline: boolean;
  /** Those in which a colleague has one of these keys, the one with the most first. */
  teams: { id: string; name: string }[];
  /** The payout's name, if it is one. */
  title: string | null;
}

/** Signers of whom `required` must sign. */
export interface SignatureCount<Signer = SignerId> {
  required: number;
  signers: { signer: Signer; hasSigned: boolean }[];
  /** What EVM signers are to sign, for as long as one is missing. */
  message: string | null;
}

export function isMet({ required, signers }: SignatureCount<unknown>): boolean {
  return signers.filter(({ hasSigned }) => hasSigned).length >= required;
}

export type ProposalEnding = 'confirmed' | 'expired' | 'stale' | 'wiped';

/** A proposal's place in a team. Members go by their names, and this wallet's user by null. */
export interface TeamProposalView {
  name: string;
  isOwn: boolean;
  /** Null until the proposer's own message has come. */
  proposer: string | null;
  title: string;
  note: string;
  declines: { member: string | null; reason: string }[];
  isWithdrawn: boolean;
  /** Whether the team's inbox has all that this wallet did with it. */
  isPosted: boolean;
}

export interface ProposalView {
  id: string;
  chainRid: ChainRid;
  /** Null for one that was read without its chain. */
  chain: ChainView | null;
  state: 'collecting' | 'complete' | ProposalEnding;
  review: Review;
  /** Set for a payout, which is many transactions. `sentAs` is its id for as long as this wallet is sending it. */
  payout: { transactions: number; missed: number; sentAs: string | null } | null;
  tallies: SignatureCount<Cosigner>[];
  /** What keys sign. Null until the EVM signers have signed, and offline if the hash version is open. */
  digest: TxRid | null;
  canSign: boolean;
  /** With EVM signers: how many uses of their descriptor must land before this one can. */
  ahead: number | null;
  isDiscarded: boolean;
  team: TeamProposalView | null;
  /** Set while it is open which colleagues sign: the last tally is then the proposer. `barred` is for a restored wallet. */
  lastSignature: 'theirs' | 'yours' | 'barred' | null;
  createdAt: number;
}

export interface OpenedProposal {
  id: string;
  /** What the copy has added, in a sentence. */
  news: string | null;
}

const id = z.string().regex(/^[0-9A-F]{64}$/);
const TOO_LARGE = 'That is over 16 MiB, which is the limit.';
const RequestSource = z.union([
  z.strictObject({ file: FileHandle }),
  z.strictObject({ text: z.string().max(MAX_REQUEST_BYTES, TOO_LARGE) }),
  z.strictObject({
    bytes: z.instanceof(Uint8Array).refine(({ length }) => length <= MAX_REQUEST_BYTES, TOO_LARGE),
  }),
]);
export type RequestSource = z.output<typeof RequestSource>;

const RequestFormat = z.enum(['latchkey', 'chr', 'hex']);
export type RequestFormat = z.output<typeof RequestFormat>;

export const proposals = {
  /** Answers an offer. A wallet that has nothing to sign gets the proposal at once. */
  'proposals.draft': takes({
    requestId: z.uuid(),
    way: z.int().nonnegative(),
    signers: z.array(SignerId),
    days: z.int(DAYS).min(1, DAYS).max(365, DAYS),
    /** Sends it to a team. With `anySigners`, any colleagues may sign in the place of `signers`. */
    team: z.strictObject({ id: TeamId, title: Title, note: Note, anySigners: z.boolean() }).optional(),
  }).gives<Requested | OpenedProposal>(),
  /** Takes in a request, or merges a copy of one. `offline` lets it be read where its chain is out of reach. */
  'proposals.open': takes({ source: RequestSource, offline: z.boolean() }).gives<OpenedProposal>(),
  'proposals.list': takes({ onlyOpen: z.boolean().optional() }).gives<ProposalView[]>(),
  'proposals.get': takes({ id }).gives<ProposalView | null>(),
  /** `hashVersion` counts only offline, and only where the proposal has no digest. */
  'proposals.sign': takes({ id, hashVersion: z.literal([1, 2]).optional() }).gives<Requested>(),
  /** Of the digest or of an EVM message, made by any other signer. */
  'proposals.addSignature': takes({ id, signature: Typed }).gives<OpenedProposal>(),
  'proposals.save': takes({ id, format: RequestFormat }).gives<Saved | null>(),
  'proposals.copy': takes({ id, format: RequestFormat }).gives(),
  /** Hands it to the outbox, and it is a proposal no more. A payout stays one until all of it has ended. */
  'proposals.send': takes({ id }).gives<Extract<Outcome, { kind: 'transaction' | 'payout' }>>(),
  /** One that was proposed or signed here stays listed for as long as it can land. */
  'proposals.discard': takes({ id }).gives(),
  /** Tells the team. It takes no signature back, and signing later undoes it. */
  'proposals.decline': takes({ id, reason: Note }).gives(),
  'proposals.restore': takes({ id }).gives(),
};
