import * as z from 'zod';
import type { Failure } from '../errors.ts';
import { type ChainRid, type DescriptorId, SignerId } from '../ids.ts';
import { AccountRef, type Requested, takes } from './call.ts';
import type { ChainView } from './networks.ts';

/** An address brings the account that it opens by itself, on any chain. Its other accounts are chosen one by one. */
const SiteRights = z.object({
  addresses: z.array(SignerId).min(1, 'The site needs an EVM key. Choose one first.'),
  accounts: z.array(AccountRef),
});
export type SiteRights = z.output<typeof SiteRights>;

export interface SiteView extends SiteRights {
  id: string;
  origin: string;
  lastUsedAt: number | null;
  /** By name and chain, the accounts that it was given, and that its addresses no longer sign for. */
  lostAccounts: string[];
  /** Why its last request never came to a review. A site may not show that. */
  refusal: string | null;
}

/** An EVM key that can be connected, with the accounts that it signs for. */
export interface AddressOffer {
  id: SignerId;
  name: string;
  accounts: (AccountRef & { name: string; chain: ChainView; isOwn: boolean })[];
}

/** What a site waits for before it can ask for a signature. */
export type SitePrompt = { id: string; origin: string } & SiteQuestion;
export type SiteQuestion =
  | { kind: 'connect' }
  /** The name is the one that the chain's owner gave it. */
  | { kind: 'chain'; chainRid: ChainRid; name: string; network: ChainView['network'] };

/** The keys that a site has added to one account, and that still work. */
export interface SiteLogins {
  account: AccountRef;
  /** "Account 1 on Practice". */
  place: string;
  logins: { id: DescriptorId; sentence: string }[];
  /** The chain could not be asked. */
  trouble: Failure | null;
}

const id = z.uuid();
const origin = z.string();

export const sites = {
  'sites.list': takes({}).gives<SiteView[]>(),
  /** The origins of disconnected sites, whose logins may still work. */
  'sites.former': takes({}).gives<string[]>(),
  'sites.offers': takes({}).gives<AddressOffer[]>(),
  'sites.prompts': takes({}).gives<SitePrompt[]>(),
  /** These three answer a prompt. A chain is added with `catalogue.add`. */
  'sites.connect': takes({ id, ...SiteRights.shape }).gives(),
  'sites.chainAdded': takes({ id }).gives(),
  'sites.decline': takes({ id }).gives(),
  /** Replaces what the site is given, and withdraws its waiting requests. */
  'sites.share': takes({ id, ...SiteRights.shape }).gives(),
  'sites.disconnect': takes({ id }).gives(),
  /** Asks the chains. Both also serve for a site that is no longer connected. */
  'sites.logins': takes({ origin }).gives<SiteLogins[]>(),
  'sites.endLogins': takes({ origin, account: AccountRef }).gives<Requested>(),
};
