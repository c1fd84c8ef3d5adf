import { invalid } from './errors.ts';
import {
  buffer,
  fromRawBody,
  hex,
  type Id,
  type Operation,
  type RawBody,
  type Transaction,
} from './values.ts';

/** The shapes of @chromia/ft4, as far as they are used here. The package itself is not needed. */
interface Descriptor {
  id: Buffer;
  args: { flags: string[] } & ({ signer: Buffer } | { signers: Buffer[] });
}

interface Gtx {
  blockchainRid: Buffer;
  operations: { opName: string; args: unknown[] }[];
  signers: Buffer[];
}

interface AuthData {
  getBlockchainRid(): Buffer;
  getAuthDescriptorCounter(account: Id, descriptor: Id): Promise<number | null>;
}

export type EvmSignature = [r: Buffer, s: Buffer, v: number];
type AuthOperation = { name: string; args: (Buffer | (EvmSignature | null)[])[] };
type Counters = Record<string, number | null>;

interface KeyHandler<Given extends Descriptor> {
  authDescriptor: Given;
  keyStore: KeyStore;
  satisfiesAuthRequirements(flags: string[]): boolean;
  authorize<Own extends Operation>(
    account: Id,
    operation: Own,
    counters: Counters,
    data: AuthData,
  ): Promise<(AuthOperation | Own)[]>;
  sign(transaction: Gtx): Promise<Buffer>;
  getSigners(): Buffer[];
}

interface KeyStore {
  id: Buffer;
  isInteractive: boolean;
  createKeyHandler<Given extends Descriptor>(descriptor: Given): KeyHandler<Given>;
}

export interface FtKeyStore extends KeyStore {
  pubKey: Buffer;
  sign(transaction: Gtx | readonly [RawBody, unknown]): Promise<Buffer>;
}

export interface EvmKeyStore extends KeyStore {
  address: Buffer;
  signMessage(message: string): Promise<never>;
}

export function ftKeyStore(key: string, sign: (transaction: Transaction) => Promise<Buffer>): FtKeyStore {
  const store: FtKeyStore = {
    id: buffer(key),
    pubKey: buffer(key),
    isInteractive: true,
    sign: (transaction) =>
      sign('operations' in transaction ? fromGtx(transaction) : fromRawBody(transaction[0])),
    createKeyHandler: (descriptor) => ({
      ...keyHandlerOf(descriptor, store),
      authorize: async (account, operation) => [
        { name: 'ft4.ft_auth', args: [buffer(account), descriptor.id] },
        operation,
      ],
      sign: store.sign,
      getSigners: () => signersOf(descriptor),
    }),
  };
  return store;
}

/** The library's own handler would hand over text alone. This one sends the operation, and the wallet words it. */
export function evmKeyStore(
  address: string,
  sign: (part: Transaction, counter: number | undefined) => Promise<EvmSignature>,
): EvmKeyStore {
  const refuse = async () => {
    throw invalid(
      'Latchkey signs no bare message. To open or join an account with this key, use wallet.evmConsent().',
    );
  };
  const store: EvmKeyStore = {
    id: buffer(address),
    address: buffer(address),
    isInteractive: true,
    signMessage: refuse,
    createKeyHandler: (descriptor) => ({
      ...keyHandlerOf(descriptor, store),
      async authorize(account, operation, counters, data) {
        // The library's builder keeps a descriptor's next counter under this name, and raises it after each use.
        const name = (hex(account) + hex(descriptor.id)).toLowerCase();
        counters[name] ??= await data.getAuthDescriptorCounter(account, descriptor.id);
        const withSlots = (own: EvmSignature | null) => {
          const slots = signersOf(descriptor).map((signer) => (hex(signer) === address ? own : null));
          return [{ name: 'ft4.evm_auth', args: [buffer(account), descriptor.id, slots] }, operation];
        };
        const part = { chain: data.getBlockchainRid(), operations: withSlots(null) };
        return withSlots(await sign(part, counters[name] ?? undefined));
      },
      sign: refuse,
      getSigners: () => [],
    }),
  };
  return store;
}

function keyHandlerOf<Given extends Descriptor>(authDescriptor: Given, keyStore: KeyStore) {
  const satisfiesAuthRequirements = (flags: string[]) =>
    flags.every((flag) => authDescriptor.args.flags.includes(flag));
  return { authDescriptor, keyStore, satisfiesAuthRequirements };
}

function signersOf({ args }: Descriptor): Buffer[] {
  return 'signers' in args ? args.signers : [args.signer];
}

function fromGtx({ blockchainRid, operations, signers }: Gtx): Transaction {
  return {
    chain: blockchainRid,
    operations: operations.map(({ opName, args }) => ({ name: opName, args })),
    signers,
  };
}
