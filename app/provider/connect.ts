import { BRIDGE_PORT, type SharedAccount } from '../../shared/bridge.ts';
import { BridgeClient, isUnreachable, type WaitOptions } from './bridge-client.ts';
import { BridgeError, errorCode } from './errors.ts';
import { type Notice, showNotice } from './notices.ts';
import { defaultStorage, type KeyValueStorage } from './storage.ts';
import { hex, type Id } from './values.ts';
import { Wallet } from './wallet.ts';

/** `signal` and `timeout` hold for every request of the connection. */
export interface ConnectOptions extends WaitOptions {
  /** What the app calls itself. */
  name: string;
  /** The chain that it works on. Accounts on others are left out. */
  chain?: Id | undefined;
  url?: string | undefined;
  /** From an earlier pairing, in place of the stored one. */
  token?: string | undefined;
  /** For the token and login keys. A page's default is its `localStorage`, a program's is memory. */
  storage?: KeyValueStorage;
  /** To show the pairing code and the like in the app's own way. */
  onNotice?(notice: Notice | null): void;
  /** With the user's public key or address, a wallet out of reach is no error: each request is offered as a file. */
  fallbackKey?: Id | undefined;
}

/** Reaches the wallet on this computer, and pairs with it if that has not been done. */
export async function connect(options: ConnectOptions): Promise<Wallet> {
  const { name, url = `http://127.0.0.1:${BRIDGE_PORT}`, storage = defaultStorage(), fallbackKey } = options;
  const chain = options.chain === undefined ? undefined : hex(options.chain);
  const waiting = { signal: options.signal, timeout: options.timeout };
  const item = `latchkey.v1.token.${url}`;
  const client = new BridgeClient(
    url,
    options.token ?? storage.getItem(item) ?? undefined,
    options.onNotice ?? showNotice,
  );
  const terms = { client, storage, chain, waiting, forget: () => storage.removeItem(item) };
  const read = async () => (await client.call<{ accounts: SharedAccount[] }>('GET', 'accounts')).accounts;

  let shared: SharedAccount[];
  try {
    shared = await read();
  } catch (error) {
    if (isUnreachable(error) && fallbackKey)
      return new Wallet({ ...terms, accounts: [], keys: [hex(fallbackKey)] });
    if (errorCode(error) !== 'not-paired') throw isUnreachable(error) ? client.unreachable(error) : error;
    const { token } = await client.pair({ name, chain }, waiting);
    client.token = token;
    storage.setItem(item, token);
    shared = await read();
  }

  const accounts = shared.filter((account) => chain === undefined || account.chain === chain);
  if (accounts.length > 0 || chain === undefined)
    return new Wallet({ ...terms, accounts, keys: accounts.flatMap(({ keys }) => keys) });
  const message = `The user has shared no account on chain ${chain} with this app. That is set in Latchkey, under Connected apps.`;
  throw new BridgeError({ code: 'not-granted', message });
}
