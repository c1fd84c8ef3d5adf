import type { ErrorCode } from '../../shared/bridge.ts';
import type { SiteCalls } from '../../shared/extension.ts';
import type { PageCalls, Reply } from './messages.ts';

/** From EIP-1193 and JSON-RPC. */
const CODES: Partial<Record<ErrorCode, number>> = {
  rejected: 4001,
  expired: 4001,
  locked: 4001,
  cancelled: 4001,
  stale: 4100,
  forbidden: 4100,
  'not-granted': 4100,
  'not-paired': 4100,
  unreachable: 4900,
  'not-found': 4900,
  'chain-unavailable': 4901,
  'too-many': -32005,
  internal: -32603,
};
const INVALID_PARAMS = -32602;
const UNSUPPORTED = 4200;
const ADDRESS = /^0x[0-9a-f]{40}$/i;

export type AskWallet = <Name extends keyof PageCalls>(
  name: Name,
  input: SiteCalls[Name]['input'],
) => Promise<Reply<PageCalls[Name]>>;
type Listener = (value: unknown) => void;

function rpcError(code: number, message: string): Error {
  return Object.assign(new Error(message), { code });
}

/** The EIP-1193 provider that a page sees. `recheck` notices what the user has changed in the wallet. */
export function createProvider(askWallet: AskWallet, hints: () => Promise<string[]>) {
  let listeners: { event: string; listener: Listener; isOnce?: true }[] = [];
  let accounts: string[] | undefined;
  /** It plays no part in an FT4 signature, so it is whichever the page asks for. */
  let chainId = '0x1';

  function emit(event: string, value: unknown): void {
    const hearing = listeners.filter((each) => each.event === event);
    listeners = listeners.filter((each) => !(each.isOnce && hearing.includes(each)));
    for (const { listener } of hearing) queueMicrotask(() => listener(value));
  }

  async function ask<Name extends keyof PageCalls>(name: Name, input: SiteCalls[Name]['input'] = {}) {
    const reply = await askWallet(name, input);
    if ('answer' in reply) return reply.answer;
    if (reply.error.code === 'not-granted') recheck();
    throw rpcError(CODES[reply.error.code] ?? INVALID_PARAMS, reply.error.message);
  }

  function setAccounts(addresses: string[], before = accounts ?? addresses): string[] {
    accounts = addresses;
    if (before.join() !== addresses.join()) emit('accountsChanged', [...addresses]);
    return [...addresses];
  }

  /** A page is told no more of a wallet that is closed than of one that does not know it. */
  async function readAccounts(): Promise<string[]> {
    const reply = await askWallet('accounts', {});
    return setAccounts('answer' in reply ? reply.answer.addresses : []);
  }

  async function connect(): Promise<string[]> {
    const { addresses } = await ask('connect');
    if (!accounts?.length) emit('connect', { chainId });
    return setAccounts(addresses, accounts ?? []);
  }

  function recheck(): void {
    if (accounts) void readAccounts();
  }

  async function request({ method, params }: { method: string; params?: unknown }): Promise<unknown> {
    const [first, second] = Array.isArray(params) ? params : [];
    switch (method) {
      case 'eth_accounts':
        return readAccounts();
      case 'eth_requestAccounts':
        return connect();
      case 'wallet_getPermissions':
        return permissionsFor(await readAccounts());
      case 'wallet_requestPermissions':
        return permissionsFor(await connect());
      case 'wallet_revokePermissions':
        await ask('disconnect');
        setAccounts([]);
        return null;
      case 'eth_chainId':
        return chainId;
      case 'net_version':
        return String(BigInt(chainId));
      case 'wallet_switchEthereumChain':
        if (!/^0x[0-9a-f]{1,14}$/i.test(first?.chainId))
          throw rpcError(INVALID_PARAMS, 'The chainId must be in 0x hex.');
        if (first.chainId !== chainId) emit('chainChanged', first.chainId);
        chainId = first.chainId;
        return null;
      case 'personal_sign': {
        // Old libraries put the address first.
        const [message, address] = ADDRESS.test(second) ? [first, second] : [second, first];
        if (typeof message !== 'string' || !ADDRESS.test(address))
          throw rpcError(INVALID_PARAMS, 'personal_sign takes a message and an address.');
        return (await ask('sign', { address, message, hints: await hints() })).signature;
      }
      default:
        throw rpcError(
          UNSUPPORTED,
          `Latchkey is not an Ethereum wallet. It signs messages for Chromia, and does not support ${method}.`,
        );
    }
  }

  const provider = {
    isLatchkey: true,
    request,
    isConnected: () => true,
    on(event: string, listener: Listener) {
      listeners.push({ event, listener });
      return provider;
    },
    /** EIP-1193 does not list it, but @chromia/ft4 needs it. */
    once(event: string, listener: Listener) {
      listeners.push({ event, listener, isOnce: true });
      return provider;
    },
    removeListener(event: string, listener: Listener) {
      const last = listeners.findLast((each) => each.event === event && each.listener === listener);
      listeners = listeners.filter((each) => each !== last);
      return provider;
    },
    off: (event: string, listener: Listener): unknown => provider.removeListener(event, listener),
  };
  return { provider, recheck };
}

/** EIP-2255. */
function permissionsFor(addresses: string[]) {
  const caveats = [{ type: 'restrictReturnedAccounts', value: addresses }];
  return addresses.length > 0 ? [{ parentCapability: 'eth_accounts', caveats }] : [];
}
