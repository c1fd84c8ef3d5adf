import type * as z from 'zod';
import type { Failure } from '../errors.ts';
import { access } from './access.ts';
import { accounts } from './accounts.ts';
import { activity } from './activity.ts';
import { alarms } from './alarms.ts';
import { assets } from './assets.ts';
import { attention } from './attention.ts';
import { bridge } from './bridge.ts';
import { browser } from './browser.ts';
import { catalogue } from './catalogue.ts';
import { chainInfo } from './chain-info.ts';
import { checkUp } from './check-up.ts';
import { consoleScreen } from './console.ts';
import { crossChain } from './cross-chain.ts';
import { keys } from './keys.ts';
import { logins } from './logins.ts';
import { networks } from './networks.ts';
import { payments } from './payments.ts';
import { payouts } from './payouts.ts';
import { proofs } from './proofs.ts';
import { proposals } from './proposals.ts';
import { registration } from './registration.ts';
import { relays } from './relays.ts';
import { rescue } from './rescue.ts';
import { settings } from './settings.ts';
import { signing } from './signing.ts';
import { sites } from './sites.ts';
import { staking } from './staking.ts';
import { teams } from './teams.ts';
import { vault } from './vault.ts';

/** Every call from the window to main: the types of both sides, the preload's allow-list, main's validation. */
export const contract = {
  ...vault,
  ...keys,
  ...networks,
  ...catalogue,
  ...proofs,
  ...accounts,
  ...access,
  ...logins,
  ...rescue,
  ...registration,
  ...payments,
  ...crossChain,
  ...attention,
  ...alarms,
  ...checkUp,
  ...assets,
  ...staking,
  ...payouts,
  ...signing,
  ...proposals,
  ...teams,
  ...browser,
  ...bridge,
  ...sites,
  ...activity,
  ...chainInfo,
  ...consoleScreen,
  ...relays,
  ...settings,
};

export type CallName = keyof typeof contract;
export type Input<Name extends CallName> = z.output<(typeof contract)[Name]['input']>;
export type Output<Name extends CallName> = ReturnType<NonNullable<(typeof contract)[Name]['output']>>;
export type Handlers = { [Name in CallName]: (input: Input<Name>) => Output<Name> | Promise<Output<Name>> };

/** The part of a call's name before the dot. Main announces a topic when its answers have changed. */
export type Topic = CallName extends `${infer Prefix}.${string}` ? Prefix : never;

/** Errors do not survive IPC whole, so they cross as data. */
export type Reply<Value> = { ok: true; value: Value } | { ok: false; failure: Failure };

/** What the preload gives the page as `window.latchkey`. */
export interface WindowApi {
  call<Name extends CallName>(name: Name, input: Input<Name>): Promise<Reply<Output<Name>>>;
  /** Gives a function that ends the subscription. */
  onChange(listener: (topics: Topic[]) => void): () => void;
}

export function isCallName(name: unknown): name is CallName {
  return typeof name === 'string' && Object.hasOwn(contract, name);
}
