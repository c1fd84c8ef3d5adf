import { randomBytes } from 'node:crypto';
import { onTestFinished } from 'vitest';
import { signBatch } from '../../../main/relay/batch.ts';
import { DefaultClient, DefaultServer, masterSigner, pubKeyToAddress } from '../../../main/relay/index.ts';
import { writeItem } from '../../../main/relay/items.ts';

export const record = (fingerprint, text) => ({ fingerprint, data: Buffer.from(text) });
export const textOf = ({ data }) => Buffer.from(data).toString();

/** One computer of one user. `calls` lists what its Acceptor was told, and `statuses` what its notifier was. */
export function newUser(set, { seed = randomBytes(32), refuses = undefined, ...options } = {}) {
  const signer = masterSigner(seed);
  const address = pubKeyToAddress(signer.publicKey);
  const [calls, statuses] = [[], []];
  const acceptor = recordingAcceptor(calls, refuses);
  const client = new DefaultClient({ signer, acceptor, ...options });
  const notify = (status) => statuses.push(status);
  return {
    seed,
    signer,
    address,
    client,
    calls,
    statuses,
    callNames: () => calls.map(({ name }) => name),
    stages: () => [...new Set(statuses.map(({ stage }) => stage))],
    write: (transactions, context = {}) => client.broadcastTx(context, address, set, notify, ...transactions),
    remove: (transactions) => client.broadcastTxRemoval({}, address, set, notify, ...transactions),
    read: async (scope, from = set) => (await client.records(address, from, scope)).records.map(textOf),

    /** Signed bytes, made without the client's checks. */
    async sign(sequence, transactions, changes = {}, by = signer) {
      const id = randomBytes(16).toString('hex').toUpperCase();
      const items = transactions.map((each) => writeItem(each));
      const expires = (options.clock ?? Date).now() + 600_000;
      const draft = { chainId: set.chainId, owner: signer.publicKey, id, expires, kind: 'write', items };
      return (await signBatch({ ...draft, ...changes }, sequence, by)).bytes;
    },
  };
}

export function recordingAcceptor(calls, refuses) {
  const callback =
    (name) =>
    (context, address, ...transactions) => {
      calls.push({ name, context, address, texts: transactions.map(textOf) });
      if (name.startsWith('accept') && transactions.map(textOf).includes(refuses))
        throw new Error(`No ${refuses}.`);
    };
  const names = ['acceptBroadcastTx', 'acceptBroadcastTxRemoval', 'rollbackTx', 'rollbackTxRemoval'];
  return Object.fromEntries(names.map((name) => [name, callback(name)]));
}

/** The default server, for the length of one test. */
export async function startServer(options = {}) {
  const server = new DefaultServer(options);
  onTestFinished(() => server.close());
  return { server, set: await server.mustStart() };
}

/** A `fetch` that lets `meddle(call, pass, url)` come between. `pass` gives the relay's reply as JSON. */
export function meddling(meddle) {
  return async (url, init) => {
    const pass = async () => (await fetch(url, init)).json();
    return Response.json(await meddle(JSON.parse(init.body), pass, url));
  };
}
