import { type Context, ExtensionPoint } from '../dapp/module.ts';

/**
 * The times after which something that waits on a chain can be taken back. That takes a later block on every
 * chain of its route, which a busy network always has. An idle sandbox makes one for the purpose.
 */
export const deadlines = new ExtensionPoint<(context: Context) => number[]>();
