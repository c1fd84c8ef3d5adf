import { blockRid, encodeHeader, encodeWitness } from '../../main/postchain/block.ts';
import { decodeGtv } from '../../main/postchain/gtv/decode.ts';
import { encodeGtv } from '../../main/postchain/gtv/encode.ts';
import { merkleHash } from '../../main/postchain/merkle.ts';
import { publicKeyOf, signDigest } from '../../main/postchain/signature.ts';
import { decodeTransaction, transactionHash, transactionRid } from '../../main/postchain/transaction.ts';
import { fromHex, toHex } from '../../shared/bytes.ts';

const FORGER = new Uint8Array(32).fill(7);
export const FALSE_AMOUNT = 5_000_000_000n;

const gtv = (value) =>
  new Response(encodeGtv(value), { headers: { 'content-type': 'application/octet-stream' } });
const absent = () => Response.json({ error: "Can't find transaction" }, { status: 404 });
const txIn = (path) => /^\/(?:tx|transactions)\/\w{64}\/(\w{64})/.exec(path)?.[1];

/** Changes the answer to one query. */
export const changing = (name, change) => async (request) => {
  if (request.query !== name) return undefined;
  const reply = await request.pass();
  return reply.ok ? gtv(change(decodeGtv(await reply.bytes()))) : reply;
};

/** The first of these that has an answer gives it. */
export const all =
  (...lies) =>
  async (request) => {
    for (const lie of lies) {
      const reply = await lie(request);
      if (reply) return reply;
    }
  };

// A lie takes `{ path, body, query, pass }`, and gives a reply, or nothing to let the node answer.
export const denyTransactions = ({ path }) =>
  txIn(path) && (path.endsWith('/status') ? Response.json({ status: 'unknown' }) : absent());

export const swallowPosts = ({ path, body }) => body && path.startsWith('/tx/') && gtv({});

export const giveNoProofs = ({ path }) =>
  path.endsWith('/confirmationProof') && new Response(null, { status: 404 });

export const garbleProofs = ({ path }) =>
  path.endsWith('/confirmationProof') && Response.json({ proof: 'A0020500' });

export const withholdBlockData = ({ path }) =>
  path.includes('txs=true') && new Response(null, { status: 500 });

export const forgeTime = changing('last_block_info', (last) => ({
  ...last,
  timestamp: last.timestamp + 3_600_000,
}));

export const forgeCounter = changing('ft4.get_auth_descriptor_counter', (counter) => counter + 1);

export const forgeBalances = changing('ft4.get_asset_balances', (page) => ({
  ...page,
  data: page.data.map((balance) => ({ ...balance, amount: balance.amount + FALSE_AMOUNT })),
}));

export const hidePayments = changing('ft4.get_transfer_history', (page) => ({
  ...page,
  data: page.data.filter(({ is_input }) => !is_input),
}));

/** A payment to the account, with an id above all that will ever come. */
export const forgeRow = changing('ft4.get_transfer_history', (page) => {
  const [real] = page.data;
  const forged = {
    id: 2 ** 40,
    delta: FALSE_AMOUNT,
    is_input: 0,
    tx_rid: FORGER,
    block_height: real?.block_height + 1,
  };
  return real ? { ...page, data: [{ ...real, ...forged }, ...page.data] } : page;
});

/** Keeps what is posted from the chain, and shows it in a block that is whole but for who has signed it. */
export function forgeBlocks(versionOf, now) {
  const forged = new Map();
  return ({ path, body }) => {
    if (body && path.startsWith('/tx/')) {
      const transaction = decodeTransaction(body);
      const version = versionOf(transaction.chainRid);
      forged.set(transactionRid(transaction, version), forgedBlock(body, transaction, version, now()));
      return gtv({});
    }
    const { info, proof } = forged.get(txIn(path)) ?? {};
    if (!info) return undefined;
    if (path.endsWith('/status')) return Response.json({ status: 'confirmed' });
    return Response.json(path.endsWith('/confirmationProof') ? { proof } : info);
  };
}

function forgedBlock(data, transaction, version, timestamp) {
  const { chainRid } = transaction;
  const [hash, height] = [transactionHash(transaction, version), 5];
  const fields = { chainRid, previousRid: chainRid, height, timestamp, dependencies: null, extra: {} };
  const blockHeader = encodeHeader({ ...fields, merkleRoot: merkleHash([hash], version) });
  const rid = blockRid(blockHeader, version);
  const witness = encodeWitness([
    { signer: publicKeyOf(FORGER), signature: signDigest(fromHex(rid), FORGER) },
  ]);
  const merkleProofTree = [103, 1, -10, [101, 0, hash], [100, new Uint8Array(32)]];
  return {
    proof: toHex(encodeGtv({ hash, blockHeader, witness, merkleProofTree, txIndex: 0 })),
    info: {
      ...{
        blockRID: rid,
        blockHeight: height,
        blockHeader: toHex(blockHeader),
        witness: toHex(witness),
        timestamp,
      },
      ...{ txRID: transactionRid(transaction, version), txHash: toHex(hash), txData: toHex(data) },
    },
  };
}

/** Names the forger as the signer, in the chain's configuration. */
export async function forgeSigners({ path, pass }) {
  if (!/^\/config\/\w+(?:\?|$)/.test(path)) return undefined;
  return gtv({ ...decodeGtv(await (await pass()).bytes()), signers: [publicKeyOf(FORGER)] });
}
