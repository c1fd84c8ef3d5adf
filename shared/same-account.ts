import type { AccountRef } from './contract/call.ts';

export const sameAccount = (a: AccountRef) => (b: AccountRef) =>
  a.chainRid === b.chainRid && a.accountId === b.accountId;
