// All that runs on a host beside its relay: the HTTPS proxy that docs/reference/relays.md asks for, and one user's client.
import { readFileSync } from 'node:fs';
import { createServer } from 'node:https';
import { buffer } from 'node:stream/consumers';
import { DefaultClient, masterSigner, parseRelaySet, pubKeyToAddress } from 'latchkey/relay';

const [setFile, keyFile, certificateFile, seed] = process.argv.slice(2);
const METHODS = ['status', 'check_tx', 'broadcast_tx_sync', 'abci_query', 'tx', 'commit', 'block_results'];
const askRelay = (body) => fetch('http://127.0.0.1:26657', { method: 'POST', body });

const tls = { key: readFileSync(keyFile), cert: readFileSync(certificateFile) };
createServer(tls, async (request, response) => {
  try {
    const body = await buffer(request);
    const isAllowed = request.url === '/' && body.length <= 1e6 && METHODS.includes(JSON.parse(body).method);
    if (!isAllowed) return response.writeHead(403).end();
    const answer = await askRelay(body);
    response.writeHead(answer.status).end(await answer.text());
  } catch {
    response.writeHead(502).end();
  }
}).listen(443, () => process.send({ id: 0 }));

const set = parseRelaySet(readFileSync(setFile));
const signer = masterSigner(Buffer.from(seed, 'hex'));
const client = new DefaultClient({ signer });
const address = pubKeyToAddress(signer.publicKey);
let stage = null;

const jobs = {
  /** With `isHeld`, the signed batch waits for `release` before it is sent. */
  async write(text, isHeld) {
    const keep = () => {
      stage = 'held';
      return new Promise((resolve) => Object.assign(jobs, { release: resolve }));
    };
    const notify = (status) => {
      stage = status.stage;
    };
    const record = { fingerprint: 'posts', data: Buffer.from(text) };
    const { error } = await client.broadcastTx(isHeld ? { keep } : {}, address, set, notify, record);
    return error?.message ?? stage;
  },
  stage: () => stage,
  health: async () => (await client.health(set)).relays.map(({ trouble }) => trouble === null),
  async read(owner, relay) {
    const { records } = await client.records(owner, { ...set, relays: [set.relays[relay]] }, 'posts');
    return records.map(({ data }) => Buffer.from(data).toString());
  },
  address: () => address,
  /** What its operator can ask on the host itself. */
  local: async (method, params = {}) =>
    (await (await askRelay(JSON.stringify({ jsonrpc: '2.0', id: 1, method, params }))).json()).result,
};

process.on('disconnect', () => process.exit());
process.on('message', async ({ id, job, args }) => {
  try {
    process.send({ id, result: await jobs[job](...args) });
  } catch (error) {
    process.send({ id, error: error.message });
  }
});
