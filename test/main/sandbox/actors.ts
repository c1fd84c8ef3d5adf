import { merkleHash } from '../../../main/postchain/merkle.ts';
import { publicKeyOf, signDigest } from '../../../main/postchain/signature.ts';
import { encodeTransaction, nop, transactionRid } from '../../../main/postchain/transaction.ts';
import { practiceChainsOf } from '../../../main/sandbox/practice-chains.ts';
import { fromHex } from '../../../shared/bytes.ts';
import { clientOf, faucet } from '../../support/sandbox.ts';

export const DAY = 86_400_000;
export const TOKEN = 1_000_000n;
export const EVERY_PAGE = { page_size: null, page_cursor: null };

export const op = (name, ...args) => ({ name, args });

/** A key whose bytes are all `seed`, with the descriptor that it would have on its own account or another's. */
export function person(seed, { flags = ['A', 'T'], rules = null, on = undefined } = {}) {
  const privateKey = new Uint8Array(32).fill(seed);
  const publicKey = publicKeyOf(privateKey);
  const descriptor = [0, [flags, publicKey], rules];
  const id = on?.id ?? merkleHash(publicKey, 2);
  const descriptorId = merkleHash(descriptor, 2);
  return { privateKey, publicKey, descriptor, descriptorId, id, auth: op('ft4.ft_auth', id, descriptorId) };
}

export const admin = person(2);

/** The second default chain, with other arguments for some of its modules, and with more modules. */
export function workshopWith(moduleArgs, modules = []) {
  const chain = practiceChainsOf()[1];
  const configuration = structuredClone(chain.configuration);
  Object.assign(configuration.gtx.rell.moduleArgs, moduleArgs);
  return { ...chain, configuration, modules: [...chain.modules, ...modules] };
}

/** One chain of a sandbox, reached over HTTP. Sending throws the chain's reason for a rejection. */
export async function driver(sandbox, iid = 1) {
  const client = clientOf(sandbox, iid);
  const version = await client.hashVersion();
  const query = (name, args = {}) => client.query(name, args);
  const token = (await query('ft4.get_all_assets', EVERY_PAGE)).data[0]?.id;

  const sign = (signers, ...operations) => {
    const keys = signers.map(({ publicKey }) => publicKey);
    const body = { chainRid: client.chainRid, operations: [...operations, nop()], signers: keys };
    const rid = transactionRid(body, version);
    const signatures = signers.map(({ privateKey }) => signDigest(fromHex(rid), privateKey));
    return { rid, data: encodeTransaction({ ...body, signatures }) };
  };
  const send = async (signers, ...operations) => {
    const { rid, data } = sign(signers, ...operations);
    await client.post(data);
    const { status, reason } = await client.status(rid);
    if (status !== 'confirmed') throw new Error(reason ?? status);
    return fromHex(rid);
  };
  const register = (who, strategy = 'ft4.ras_open', ...args) =>
    send([who], op(strategy, ...args, who.descriptor, null), op('ft4.register_account'));

  return {
    client,
    token,
    query,
    sign,
    send,
    register,
    as: (who, name, ...args) => send([who], who.auth, op(name, ...args)),
    pay: (who, to, amount) => send([who], who.auth, op('ft4.transfer', to.id, token, amount)),
    balance: async ({ id }) =>
      (await query('ft4.get_asset_balance', { account_id: id, asset_id: token }))?.amount ?? 0n,
    time: async () => (await client.lastBlock()).timestamp,
    /** Builds a block at exactly this time. The sandbox's own clock must stand at 0. */
    goTo(time) {
      sandbox.advanceClock(time);
      sandbox.buildBlocks(iid);
      sandbox.advanceClock(-time);
    },
    async funded(seed) {
      const who = person(seed);
      await register(who);
      await faucet(sandbox, who.id, iid);
      return who;
    },
  };
}
