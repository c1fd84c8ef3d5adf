// Each case hands one parser far more than it takes, and gives the words of the refusal. The test runs them in a
// process with a small heap. Most of the input has no end, so a parser that does not stop at its limit never answers.

import { once } from 'node:events';
import { truncateSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { connect } from 'node:net';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { readTransaction } from '../../../app/cli/transaction-source.ts';
import { listen } from '../../../main/bridge/server.ts';
import { Files } from '../../../main/io/files.ts';
import { ChainClient } from '../../../main/postchain/client.ts';
import { decodeGtv } from '../../../main/postchain/gtv/decode.ts';
import { parseLiteral } from '../../../main/postchain/literal/parse.ts';
import { checkReceiptFile } from '../../../main/postchain/proofs/receipt-file.ts';
import { encodeTransaction } from '../../../main/postchain/transaction.ts';
import { openBatch } from '../../../main/relay/batch.ts';
import { DefaultServer, parseRelaySet } from '../../../main/relay/index.ts';
import { serveAbci } from '../../../main/relay/server/abci.ts';
import { serve } from '../../../main/sandbox/rest/server.ts';
import { readTemplate } from '../../../main/sandbox/template/template.ts';
import { readBundle } from '../../../main/signing/transaction-file.ts';
import { namedEvmSigners } from '../../../main/tokens/ft4/operations.ts';
import { MAX_BACKUP_BYTES } from '../../../main/vault/backup.ts';
import { parseKeyFile } from '../../../main/vault/key-file.ts';
import { unpackBook } from '../../../main/wallet/relays/book.ts';
import { readText } from '../../../main/wallet/sheets/text.ts';
import { fromHex } from '../../../shared/bytes.ts';
import { rounds } from '../form.ts';

const MIB = 2 ** 20;
const RID = '11'.repeat(32);
const CROWD = Array(28_000).fill(`02${RID}`);
const [folder] = process.argv.slice(2);

/** Input that is within a limit and wrong throughout. Its short form is an eighth, as is the heap. */
const upTo = (mebibytes) => rounds(mebibytes / 8, mebibytes) * MIB - 1000;
const zeros = (size) => `[${'0,'.repeat(size / 2)}0]`;

const clientOf = (body) =>
  new ChainClient({
    chainRid: RID,
    nodeUrls: ['http://node.invalid'],
    fetch: async () => new Response(body),
    attemptsPerEndpoint: 1,
  });

/** It takes no room on the disk. */
function hugeFile() {
  const path = join(folder, 'huge');
  writeFileSync(path, '');
  truncateSync(path, 64 * 1024 * MIB);
  return path;
}

function picked(limit) {
  const files = new Files();
  return files.read(files.admit(hugeFile()).file, limit);
}

/** A GTV array around content of 64 KiB to 16 MiB. */
function gtvArray(content) {
  const head = Buffer.from('a5830000003083000000', 'hex');
  head.writeUIntBE(content.length + 5, 2, 3);
  head.writeUIntBE(content.length, 7, 3);
  return Buffer.concat([head, content]);
}

/** Sends one byte more than the limit, and never ends the request. */
async function statusAfter(url, limit) {
  const sent = request(url, { method: 'POST', headers: { 'content-type': 'application/json' } });
  sent.on('error', () => {}).write(Buffer.alloc(limit + 1));
  const [response] = await once(sent, 'response');
  sent.destroy();
  return `HTTP ${response.statusCode}`;
}

async function abciAfter(bytes) {
  const { port } = await serveAbci(null, 0, console.error);
  const socket = connect(port, '127.0.0.1').on('error', () => {});
  socket.resume().write(bytes);
  return new Promise((resolve) => socket.on('close', () => resolve('dropped')));
}

const CASES = {
  'GTV nested 300 deep': () => decodeGtv(Array.from({ length: 300 }).reduce(gtvArray, Buffer.alloc(70_000))),
  'a literal nested a million deep': () => parseLiteral('['.repeat(MIB)),
  async 'a reply without end'() {
    let sent = 0;
    const pull = (stream) => stream.enqueue(new Uint8Array(++sent && MIB));
    const client = clientOf(new ReadableStream({ pull }, { highWaterMark: 0 }));
    return client.query('any').catch((error) => `${error.name} after ${sent} MiB`);
  },
  'a bridge request without end': async () =>
    statusAfter((await listen(0, (call) => call.body(), console.error)).url, 2 * MIB),
  'a request to the sandbox without end': async () => statusAfter((await serve(null, 0)).url, 8 * MIB),
  'a request to a built-in relay without end': async () =>
    statusAfter((await new DefaultServer().mustStart()).relays[0].url, 1_000_000),
  'an ABCI frame that announces 256 MiB': () => abciAfter(Buffer.from('ffffff7f', 'hex')),
  'an ABCI length without end': () => abciAfter(Buffer.alloc(5, 0x80)),
  'a picked file of 64 GiB': () => picked(16 * MIB),
  'a backup of 64 GiB': () => picked(MAX_BACKUP_BYTES),
  'a template of 64 GiB': () => readTemplate(hugeFile()),
  'a transaction file without end': () => readTransaction('/dev/zero'),
  'a request file of 28,000 signers': () => {
    const transaction = { chain: RID, operations: [], signers: CROWD };
    return readBundle(Buffer.from(JSON.stringify({ format: 'latchkey-request', version: 1, transaction })));
  },
  'a transaction file of 28,000 signers': () =>
    readBundle(
      encodeTransaction({ chainRid: RID, operations: [], signers: CROWD.map(fromHex), signatures: [] }),
    ),
  'a receipt of 28,000 signers': () => {
    const transaction = { chainRid: RID, rid: RID, hashVersion: 2, signers: CROWD, data: '', proof: '' };
    return checkReceiptFile(
      JSON.stringify({ format: 'latchkey-receipt', version: 1, transaction, anchors: [] }),
    );
  },
  'a key file over 16 MiB': () => parseKeyFile(new Uint8Array(16 * MIB + 1)),
  'a receipt over 16 MiB': () => checkReceiptFile(new Uint8Array(16 * MIB + 1)),
  'a relay set over 16 MiB': () => parseRelaySet(new Uint8Array(16 * MIB + 1)),
  'a batch over 700 KiB': () => openBatch(gtvArray(Buffer.alloc(700 * 1024, 'a0020500', 'hex'))),
  'an address book that unpacks to 8 GiB': () =>
    unpackBook(Buffer.concat(Array(8 * 1024).fill(gzipSync(Buffer.alloc(MIB))))),
  'a sheet of millions of rows': () => readText('1\n'.repeat(upTo(16) / 2), () => 0),
  'a sheet of millions of blank rows': () => readText(`${'\n'.repeat(upTo(16))}a`, () => 0),
  'a sheet of millions of columns': () => readText(`a${'\t'.repeat(upTo(16))}b`, () => 0),

  'a JSON reply of too many values': () => clientOf(zeros(upTo(32))).blocks(),
  'a JSON reply of a million wrong items': () => clientOf(zeros(2_000_000)).blocks(),
  'a JSON reply of a million numbers that are no bytes': () =>
    clientOf(`[{"rid":[${'999,'.repeat(1_000_000)}0]}]`).blocks(),
  'a transaction of millions of wrong operations': () => {
    const operations = gtvArray(Buffer.alloc(upTo(16), 'a0020500', 'hex'));
    const rid = Buffer.from(`a1220420${RID}`, 'hex');
    const none = Buffer.from('a5023000', 'hex');
    return readBundle(gtvArray(Buffer.concat([gtvArray(Buffer.concat([rid, operations, none])), none])));
  },
  'an operation with millions of wrong signers': () =>
    `${namedEvmSigners({ name: 'ft4.evm_signatures', args: [Array(upTo(16) / 4).fill(null), []] }).length} signers`,
  'a request file of millions of wrong operations': () =>
    readBundle(
      Buffer.from(
        `{"format":"latchkey-request","version":1,"transaction":{"chain":"${RID}","operations":${zeros(upTo(16))}}}`,
      ),
    ),
  'a receipt of millions of wrong signers': () =>
    checkReceiptFile(
      `{"format":"latchkey-receipt","version":1,"transaction":{"signers":${zeros(upTo(16))}}}`,
    ),
  'a relay set of millions of wrong relays': () =>
    parseRelaySet(
      `{"format":"latchkey-relay-set","version":1,"name":"A","chainId":"a","relays":${zeros(upTo(16))}}`,
    ),
};

for (const [name, run] of Object.entries(CASES)) {
  const words = await Promise.try(run).catch((error) => `${error.name}: ${error.message}`);
  console.log(JSON.stringify([name, words]));
}
process.exit();
