import type { WireOperation, WireTransaction } from '../../shared/bridge.ts';
import { fromTypedHex, toHex } from '../../shared/bytes.ts';
import { invalid } from './errors.ts';

/** Bytes, or their hex. */
export type Id = Uint8Array | string;

export interface Operation {
  name: string;
  args?: readonly unknown[] | undefined;
}

export interface Transaction {
  chain: Id;
  operations: readonly Operation[];
  signers?: readonly Id[];
}

/** A transaction's body as postchain-client hands it to a signature provider. */
export type RawBody = readonly [
  chain: Id,
  operations: readonly (readonly [string, readonly unknown[]])[],
  signers: readonly Id[],
];

export function hex(id: Id): string {
  return toHex(typeof id === 'string' ? fromTypedHex(id) : id);
}

/** The official clients take no other bytes than a `Buffer`. A page that uses them has one too. */
export function buffer(id: Id): Buffer {
  if (typeof Buffer === 'undefined')
    throw invalid("Chromia's clients need a global Buffer, and this page has none.");
  return Buffer.from(hex(id), 'hex');
}

export function fromRawBody(body: RawBody): Transaction {
  if (body instanceof Uint8Array) {
    throw invalid(
      'Latchkey signs no bare digest. Use postchain-client 1.22 or later, which hands over the transaction.',
    );
  }
  const [chain, operations, signers] = body;
  return { chain, operations: operations.map(([name, args]) => ({ name, args })), signers };
}

export function toWire({ chain, operations, signers = [] }: Transaction): WireTransaction {
  return { chain: hex(chain), operations: operations.map(operationToWire), signers: signers.map(hex) };
}

function operationToWire({ name, args = [] }: Operation): WireOperation {
  return { name, args: Array.from(args, literal) };
}

/** The Rell literal of what postchain-client would encode for this value. */
function literal(value: unknown): string {
  if (value === null || value === undefined) return 'null';
  if (typeof value === 'string' || typeof value === 'boolean') return JSON.stringify(value);
  if (typeof value === 'bigint') return `${value}L`;
  if (Number.isSafeInteger(value)) return String(value);
  if (value instanceof Uint8Array) return `x"${toHex(value)}"`;
  if (Array.isArray(value)) return `[${Array.from(value, literal).join(', ')}]`;
  if (Object.prototype.toString.call(value) !== '[object Object]') {
    throw invalid(
      `An argument cannot be ${String(value)}. Use a whole number, a bigint, text, bytes, an array or an object.`,
    );
  }
  const entries = Object.entries(value).map(([key, item]) => `${literal(key)}: ${literal(item)}`);
  return `[${entries.join(', ') || ':'}]`;
}
