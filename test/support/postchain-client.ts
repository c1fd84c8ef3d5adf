import { createRequire } from 'node:module';

// The ES module of 2.1 brings a `Buffer` of its own, and takes Node's for a dict.
const require = createRequire(import.meta.url);

export const officialClients = [
  ['1.22', require('postchain-client')],
  ['2.1', require('postchain-client-2')],
];
