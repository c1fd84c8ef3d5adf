import * as z from 'zod';
import { fromHex } from '../../../shared/bytes.ts';
import { type AccountId, DescriptorId, type SignerId, signerKind } from '../../../shared/ids.ts';
import { mapConcurrently } from '../../async/map-concurrently.ts';
import type { ChainClient } from '../../postchain/client.ts';
import type { Operation } from '../../postchain/transaction.ts';
import { type AuthChoice, NoRightError } from '../rights.ts';
import { allHandlers } from './handlers.ts';

/** How many different demands for flags a key is tried against. */
const MAX_DEMANDS = 4;

/** Those of the signers that the account lets authorise something. */
export async function ableSigners(client: ChainClient, account: AccountId, signers: SignerId[]) {
  // A dynamic handler would look at the arguments, and there are none.
  const handlers = (await allHandlers(client)).filter(({ dynamic }) => !dynamic);
  const demands = [...new Map(handlers.map((each) => [each.flags.join(), each])).values()]
    .sort((a, b) => a.flags.length - b.flags.length)
    .slice(0, MAX_DEMANDS);
  const areAble = await mapConcurrently(signers, async (signer) => {
    for (const { scope } of demands)
      if (await descriptorFor(client, account, signer, { name: scope, args: [] })) return true;
    return false;
  });
  return signers.filter((_, i) => areAble[i]);
}

/** The chain tells only a descriptor's id, and not its threshold, so every held key that leads to it signs. */
export async function probeAuthority(
  client: ChainClient,
  account: AccountId,
  operation: Operation,
  held: ReadonlySet<SignerId>,
): Promise<AuthChoice> {
  const answers = await mapConcurrently([...held], async (signer) => {
    const id = await descriptorFor(client, account, signer, operation);
    return id ? [{ signer, id }] : [];
  });
  const able = answers.flat();
  const keys = able.filter(({ signer }) => signerKind(signer) === 'chromia');
  const id = keys[0]?.id;
  if (!id) {
    throw new NoRightError(
      able.length > 0
        ? 'An EVM key cannot sign on this chain: its signature needs a counter, and the app left out the query for it. Use a Chromia key of that account.'
        : "The chain takes none of this wallet's keys for that. Check the account's id, or import its key under Access → Keys.",
    );
  }
  const signers = keys.filter((each) => each.id === id).map(({ signer }) => signer);
  return { descriptor: { id, signers }, signers, counter: 0 };
}

/** FT4's auth module has this query, so a chain without the account queries still answers it. */
function descriptorFor(client: ChainClient, account: AccountId, signer: SignerId, { name, args }: Operation) {
  return client.query(
    'ft4.get_first_allowed_auth_descriptor_by_signers',
    { op_name: name, args, account_id: fromHex(account), signers: [fromHex(signer)] },
    { shape: z.nullable(DescriptorId) },
  );
}
