import * as z from 'zod';
import { fromHex, toHex } from '../../../shared/bytes.ts';
import type { Descriptor } from '../../../shared/descriptors.ts';
import type { AccountId } from '../../../shared/ids.ts';
import type { ChainClient } from '../../postchain/client.ts';
import type { Operation, TransactionBody } from '../../postchain/transaction.ts';
import { decodeIfAble } from '../signed-by.ts';
import { newAccountId } from './descriptor.ts';
import { authorisationIn, evmSlotsOf } from './operations.ts';
import { descriptorArguments } from './strategies.ts';

/** A registration that EVM addresses sign. Their text leaves out the strategy and the login's rules. */
export interface Opening {
  account: AccountId;
  strategy: Operation;
  login: Descriptor | null;
  /** The first half of each signature that it has. */
  signatures: string[];
}

export function openingsIn(operations: Operation[]): Opening[] {
  return operations.flatMap((consent, i) => {
    const strategy = consent.name === 'ft4.evm_signatures' ? operations[i + 1] : undefined;
    const [main, login = null] = strategy && !authorisationIn(strategy) ? descriptorArguments(strategy) : [];
    if (!strategy || !main || !operations[i + 2]) return [];
    const signatures = evmSlotsOf(consent).flatMap((slot) =>
      Array.isArray(slot) && slot[0] instanceof Uint8Array ? toHex(slot[0]) : [],
    );
    return { account: newAccountId(main), strategy, login, signatures };
  });
}

/** Only where no key signs, since a key's signature covers all of the transaction. */
export function openingIn({ operations, signers }: TransactionBody): Opening | undefined {
  return signers.length === 0 ? openingsIn(operations)[0] : undefined;
}

/** The transaction that opened the account with one of these signatures, and what it made of them. */
export async function findOpening(client: ChainClient, { account, signatures }: Opening) {
  const descriptors = await client.query(
    'ft4.get_account_auth_descriptors',
    { id: fromHex(account) },
    { shape: z.array(z.object({ created: z.int() })) },
  );
  if (descriptors.length === 0) return null;
  const created = Math.min(...descriptors.map((each) => each.created));
  const [before] = await client.blocks({ beforeTime: created + 1, limit: 1 });
  // An operation takes its time from the block before its own.
  const block = before && (await client.blockAt(before.height + 1, { withData: true }));
  if (!block) return null;
  for (const { rid: txRid, data } of block.transactions) {
    const operations = (data && decodeIfAble(data)?.operations) ?? [];
    const opening = openingsIn(operations).find(
      (each) => each.account === account && each.signatures.some((r) => signatures.includes(r)),
    );
    if (opening) return { txRid, height: block.height, timestamp: block.timestamp, operations, opening };
  }
  return null;
}
