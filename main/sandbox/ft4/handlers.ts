import { toHex } from '../../../shared/bytes.ts';
import { type Gtv, isDict, sortedEntries } from '../../postchain/gtv/value.ts';
import type { Operation } from '../../postchain/transaction.ts';
import { fail } from '../dapp/errors.ts';
import { type Context, ExtensionPoint } from '../dapp/module.ts';
import type { StoredDescriptor } from './descriptors.ts';

/** What it takes to authorise the operations in a scope. */
export interface AuthHandler {
  /** An operation's mount name, a dotted prefix of mount names, or `app` for all that have no other. */
  scope: string;
  /** The library's own handlers give way to a dapp's handler for the same operation. */
  isOverridable?: boolean;
  flags: string[];
  /** What an EVM key signs. Without it, a message that lists the arguments. */
  message?: ((context: Context, args: Gtv[]) => string) | undefined;
  /** Picks a descriptor that may authorise these very arguments. This makes the handler dynamic. */
  choose?:
    | ((context: Context, args: Gtv[], candidates: StoredDescriptor[]) => StoredDescriptor | undefined)
    | undefined;
}

export const authHandlers = new ExtensionPoint<AuthHandler>();

export function handlerFor(context: Context, operation: string): AuthHandler {
  const handlers = authHandlers.of(context);
  const parts = operation.split('.');
  const scopes = [...parts.map((_, dropped) => parts.slice(0, parts.length - dropped).join('.')), 'app'];
  for (const scope of scopes) {
    const inScope = handlers.filter((handler) => handler.scope === scope);
    const handler = inScope.find(({ isOverridable }) => !isOverridable) ?? inScope[0];
    if (handler) return handler;
  }
  return fail(`MISSING HANDLER: Cannot find auth handler for operation <${operation}>`);
}

export function messageTemplate(context: Context, operation: Operation): string {
  const body = handlerFor(context, operation.name).message?.(context, operation.args) ?? generic(operation);
  return `Blockchain:\n{blockchain_rid}\n\n${body}\n\nNonce: {nonce}`;
}

function generic({ name, args }: Operation): string {
  const listed = args.map((arg) => `\n- ${asText(arg, 0)}`).join('');
  return `Please sign the message to call\noperation:\n- ${name}${listed && `\n\nwith arguments:${listed}`}`;
}

function asText(value: Gtv, depth: number): string {
  const block = (open: string, items: string[], close: string) => {
    if (items.length === 0) return `${open} ${close}`;
    const lines = items.map((item) => `\n${'\t'.repeat(depth + 1)}${item}`);
    return `${open}${lines.join(',')}\n${'\t'.repeat(depth) || '  '}${close}`;
  };
  const inner = (item: Gtv) => asText(item, depth + 1);
  if (value instanceof Uint8Array) return toHex(value);
  if (Array.isArray(value)) return block('[', value.map(inner), ']');
  if (!isDict(value)) return typeof value === 'bigint' ? `${value}L` : String(value);
  const entries = sortedEntries(value).map(([key, item]) => `${key}: ${inner(item)}`);
  return block('{', entries, '}');
}
