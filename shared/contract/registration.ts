import * as z from 'zod';
import type { Asset, Balance } from '../assets.ts';
import { Descriptor } from '../descriptors.ts';
import { type AccountId, AssetId, ChainRid, SignerId } from '../ids.ts';
import { AccountRef, type Requested, Typed, takes } from './call.ts';
import { OwnLogin } from './logins.ts';
import type { ChainView } from './networks.ts';

/** An app's own operation, with what was typed for each of its parameters. */
const AppCall = z.object({ mount: Typed, args: z.array(Typed) });
export type AppCall = z.output<typeof AppCall>;

/** An app's operation that stands in for the library's own last step. */
const closing = AppCall.optional();

export const RegistrationMethod = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('open'), closing }),
  /** These three are a wish: the strategy is chosen once the deposit has arrived, from what it qualifies for. */
  z.object({ kind: z.literal('deposit'), assetId: z.nullable(AssetId), closing }),
  z.object({ kind: z.literal(['fee', 'subscription']), assetId: AssetId, closing }),
  /** A strategy of the chain's own. The call lacks its descriptors. */
  z.object({ kind: z.literal('strategy'), call: AppCall, closing }),
  z.object({ kind: z.literal('admin') }),
  z.object({ kind: z.literal('app'), call: AppCall }),
  /** Without an address, the user goes through the server's own pages in a browser. */
  z.object({ kind: z.literal('server'), url: Typed.nullable() }),
]);
export type RegistrationMethod = z.output<typeof RegistrationMethod>;

/** Who will own the account, how it is opened, and whether a login comes with it. */
export const RegistrationRequest = Descriptor.pick({ signers: true, required: true }).extend({
  way: RegistrationMethod,
  login: OwnLogin.nullable(),
});
export type RegistrationRequest = z.output<typeof RegistrationRequest>;

export interface AppOperation {
  mount: string;
  /** Those that the user fills in. A `literal` one is written as Rell writes it. */
  parameters: { name: string; type: string; literal: boolean }[];
}

/** The cheapest first. */
export const DEPOSIT_KINDS = ['deposit', 'fee', 'subscription'] as const;
export type DepositKind = (typeof DEPOSIT_KINDS)[number];

export interface DepositOffer {
  kind: DepositKind;
  /** `least` is what must be sent, and `price` what the chain keeps of it. Empty if any asset will do. */
  choices: { asset: Asset; least: bigint; price: bigint }[];
  /** How long the price of a subscription lasts. */
  periodMs: number | null;
  /** Whether only certain senders, recipients or chains qualify. */
  restricted: boolean;
  /** If so, where in this wallet such a deposit can come from: a chain, and perhaps only one account there. */
  source: { chain: string; account: string | null } | null;
}

export type MethodOffer = {
  /** Set where it is only for an account that this key owns alone. */
  onlyFor?: SignerId;
} & (
  | { kind: 'open' | 'server' }
  | DepositOffer
  | { kind: 'admin'; held: boolean }
  | { kind: 'app' | 'strategy'; operation: AppOperation }
  /** For an EVM address that stakes on Ethereum or BSC. It is a strategy, whose one argument is the address. */
  | { kind: 'stake'; mount: string; onlyFor: SignerId }
);

/** A way to open an account with the deposit that waits for it. */
export type Claim = { kind: 'deposit'; price: null } | { kind: 'fee' | 'subscription'; price: Balance };

export interface RegistrationOffers {
  ways: MethodOffer[];
  /** What may end a registration by `open` or a deposit. Null stands for the library's own operation. */
  closings: (AppOperation | null)[];
  vouchers: boolean;
  /** Whether deposits from certain sources, such as a bridge, open an account for free. */
  isFreeForSome: boolean;
}

export interface PendingRegistration {
  chain: ChainView;
  accountId: AccountId;
  kind: RegistrationMethod['kind'];
}

export type RegistrationProgress =
  /** `send` is what is still to be sent, or null if any amount of any asset will do. The chain keeps `price` of it. */
  | ({ state: 'needs deposit'; send: Balance | null; price: Balance | null; received: Balance[] } & Pick<
      DepositOffer,
      'kind' | 'restricted' | 'source'
    >)
  | { state: 'needs operator'; command: string }
  | { state: 'needs server' }
  /** In these two, `registration.finish` can go ahead. */
  | ({ state: 'deposited'; received: Balance[] } & Claim)
  | { state: 'needs login' }
  | { state: 'done' };

type SigningRequested = { kind: 'requested' } & Requested;

export const registration = {
  /** The shortest way, on a chain that opens accounts for free. */
  'registration.openWithKey': takes({ chainRid: ChainRid, key: SignerId }).gives<Requested>(),
  'registration.offers': takes({ chainRid: ChainRid }).gives<RegistrationOffers>(),
  /** A way that waits for a deposit or for someone else is stored, and goes on after a restart. */
  'registration.start': takes({ chainRid: ChainRid, application: RegistrationRequest }).gives<
    SigningRequested | { kind: 'pending'; account: AccountRef }
  >(),
  'registration.list': takes({}).gives<PendingRegistration[]>(),
  'registration.progress': takes({ account: AccountRef }).gives<RegistrationProgress>(),
  /** Where the sandbox can make the deposit: on its economy chain, and through its bridge for this address. */
  'registration.practice': takes({ account: AccountRef }).gives<{ address: SignerId | null } | null>(),
  'registration.finish': takes({ account: AccountRef }).gives<Requested>(),
  /** Opens the key's account with the deposit that waits for it, in the cheapest way. Null where the user must choose. */
  'registration.claim': takes({ chainRid: ChainRid, key: SignerId }).gives<Requested | null>(),
  /** A deposit stays on the chain, and starting again with the same keys finds it. */
  'registration.forget': takes({ account: AccountRef }).gives(),
  /** Only the code's hash leaves this computer. Without the admin's key, it gives the command for who has it. */
  'registration.addVoucher': takes({ chainRid: ChainRid, code: Typed }).gives<
    SigningRequested | { kind: 'pass on'; command: string }
  >(),
};
