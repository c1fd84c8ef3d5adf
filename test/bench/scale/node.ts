import { hash } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { decodeGtv } from '../../../main/postchain/gtv/decode.ts';
import { encodeGtv } from '../../../main/postchain/gtv/encode.ts';
import { merkleHash } from '../../../main/postchain/merkle.ts';
import { publicKeyOf } from '../../../main/postchain/signature.ts';
import { fixedRid } from '../../../main/sandbox/chain/definition.ts';
import { practiceApps } from '../../../main/sandbox/practice-chains.ts';
import { startSandbox } from '../../../main/sandbox/sandbox.ts';
import { fromHex } from '../../../shared/bytes.ts';

const PAGE_SIZE = 100;
const YEAR_MS = 365 * 86_400_000;
/** A public chain is asked every ten seconds, and a busy one has a new block each time. */
const BLOCK_INTERVAL_MS = 10_000;
const PARTIES = 500;
const MEMOS = ['Invoice', 'Salary for', 'Refund of order', 'Rent, week'];

const times = (count, make) => Array.from({ length: count }, (_, i) => make(i));
const digest = (text) => new Uint8Array(hash('sha256', text, 'buffer'));

/** Each has an account on every chain. */
export const KEYS = times(5, (i) => digest(`key ${i}`));
const ACCOUNTS = KEYS.map((key) => merkleHash(publicKeyOf(key), 2));

/**
 * One node with many FT4 chains. They are the sandbox's, but for balances and histories, which are made
 * up here: signing 100,000 transfers would take minutes. Half of all rows belong to the first account.
 */
export async function startBusyNode({ chains: count, rows }) {
  const chains = times(count, (i) => chainAt(i + 1));
  const sandbox = await startSandbox({ chains });
  const books = chains.flatMap(({ rid }) => ACCOUNTS.map((account) => ({ rid, account, rows: 0, step: 0 })));
  for (let row = 0; row < rows; row++) books[row % 2 && 1 + ((row >> 1) % (books.length - 1))].rows++;
  for (const book of books) book.step = Math.floor(YEAR_MS / book.rows);
  const opened = Date.now() - YEAR_MS;
  const hung = new Set();

  function scripted(rid, [name, args]) {
    const isAsked = (book) => book.rid === rid && Buffer.compare(book.account, args.account_id) === 0;
    if (name === 'ft4.get_asset_balances') return balancesOf(books.find(isAsked));
    if (name === 'ft4.get_transfer_history') return pageOf(books.find(isAsked), args, opened);
  }

  const server = createServer(async (request, response) => {
    const body = await buffer(request).catch(() => undefined);
    const { url, method, headers } = request;
    const rid = /[0-9A-F]{64}/i.exec(url)?.[0].toUpperCase();
    if (!body || hung.has(rid)) return;
    const answer = url.startsWith('/query_gtv') && scripted(rid, decodeGtv(body));
    if (answer) return response.setHeader('content-type', 'application/octet-stream').end(encodeGtv(answer));
    const passed = await fetch(sandbox.url + url, { method, headers, body: body.length > 0 ? body : null });
    response.writeHead(passed.status, { 'content-type': passed.headers.get('content-type') });
    response.end(await passed.bytes());
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');

  let turn = 0;
  const building = setInterval(() => {
    const { iid } = chains[turn++ % count];
    // The busiest account then gets a row in each block, for which no transaction can be found.
    if (iid === 1 && node.forges) books[0].rows++;
    sandbox.buildBlocks(iid);
  }, BLOCK_INTERVAL_MS / count);

  const node = {
    url: `http://127.0.0.1:${server.address().port}`,
    chains,
    forges: false,
    /** From now on its requests are taken and never answered. */
    hang: ({ rid }) => hung.add(rid),
    async [Symbol.asyncDispose]() {
      clearInterval(building);
      server.close().closeAllConnections();
      await sandbox.close();
    },
  };
  return node;
}

function chainAt(iid) {
  const chain = practiceApps.practice({ iid, name: `Chain ${iid}`, rid: fixedRid('scale', iid) });
  const accounts = KEYS.map((key) => ({
    name: 'ft4.admin.register_account',
    args: [[0, [['A', 'T'], publicKeyOf(key)], null]],
  }));
  return { ...chain, setUp: [...chain.setUp, ...accounts] };
}

/** Rows take turns between two assets, and every fourth pair is sent. */
const movement = (id) => ({
  which: id % 2,
  isSent: (id >> 1) % 4 === 3,
  delta: BigInt(1e6 + (id % 97) * 1e4),
});

function assetOf(rid, which) {
  const [name, symbol] = which ? ['Gold', 'GOLD'] : ['Silver', 'SILV'];
  return { id: digest(rid + name), name, symbol, decimals: 6, blockchain_rid: fromHex(rid), type: 'ft4' };
}

function balancesOf({ rid, rows }) {
  const amounts = [0n, 0n];
  for (let id = 1; id <= rows; id++) {
    const { which, isSent, delta } = movement(id);
    amounts[which] += isSent ? -delta : delta;
  }
  return {
    data: amounts.map((amount, which) => ({ asset: assetOf(rid, which), amount })),
    next_cursor: null,
  };
}

function pageOf({ rid, account, rows, step }, { page_cursor, page_size }, opened) {
  const first = page_cursor === null ? rows : Number(page_cursor);
  const size = page_size ?? PAGE_SIZE;
  const assets = [assetOf(rid, 0), assetOf(rid, 1)];
  const data = times(Math.min(first, size), (i) => {
    const id = first - i;
    const { which, isSent, delta } = movement(id);
    const party = digest(`party ${id % PARTIES}`);
    const [from, to] = isSent ? [account, party] : [party, account];
    const operations = [
      ['memo', [`${MEMOS[id % MEMOS.length]} ${id}`]],
      ['ft4.ft_auth', [from, from]],
      ['ft4.transfer', [to, assets[which].id, delta]],
    ];
    return {
      id,
      delta,
      asset: assets[which],
      is_input: Number(isSent),
      timestamp: Math.min(opened + id * step, opened + YEAR_MS + id),
      block_height: id,
      tx_rid: digest(`${rid} ${account} ${id}`),
      tx_data: encodeGtv([[fromHex(rid), operations, [new Uint8Array(33)]], [new Uint8Array(64)]]),
      operation_name: 'ft4.transfer',
      op_index: 2,
    };
  });
  return { data, next_cursor: first > size ? String(first - size) : null };
}
