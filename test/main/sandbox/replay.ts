import { request } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { decodeHeader } from '../../../main/postchain/block.ts';
import { decodeGtv } from '../../../main/postchain/gtv/decode.ts';
import { startSandbox } from '../../../main/sandbox/sandbox.ts';
import { fromHex } from '../../../shared/bytes.ts';
import { recording } from '../../support/recordings.ts';
import { recordedDapp } from '../../support/sandbox.ts';
import { leftOut } from './left-out.ts';
import { trustingIccf } from './twins.ts';

const RELL_POSITION = /^\[[^\]]*\.rell:\d+\)\] /;

/**
 * Sends the files' requests in order to one fresh chain, and gives each answer beside the recorded one.
 * Transactions wait until the recording first shows one of them done. That makes the same blocks at the same
 * times, so block ids come out the same; row ids, and with them cursors, map to themselves.
 */
export async function replay(chainName, files) {
  const steps = files.flatMap((file) => recording(file).map((step) => ({ ...step, file })));
  const headers = headersIn(steps);
  await using running = new AsyncDisposableStack();
  const first = running.use(await startTwin(chainName, headers));
  // The destination of the cross-chain transfers.
  const second = running.use(await startTwin('ft4-second', headers));

  const results = [];
  for (const step of steps) {
    const twin = new RegExp(`${second.rid}|iid_6$`, 'i').test(step.path) ? second : first;
    let actual = await send(twin.url, step);
    let expected = recordedAnswer(step);
    if (actual.body?.status === 'waiting' && expected.body.status !== 'waiting') {
      await twin.buildBlock();
      actual = await send(twin.url, step);
    }
    // Only final statuses count: how long a transaction waits is a matter of timing.
    if (expected.body?.status === 'waiting') continue;
    const exception = leftOut.find((entry) => entry.covers(step));
    if (exception?.compare) [actual, expected] = [actual, expected].map(exception.compare);
    if (!exception || exception.compare) results.push({ file: step.file, step: step.step, actual, expected });
  }
  return results;
}

/** A recorded chain that builds a block when told to, at the time of the recorded block of that height. */
async function startTwin(name, headers) {
  const dapp = recordedDapp(name);
  const { rid, iid } = dapp;
  const timeAt = (height) =>
    headers.find((header) => header.chainRid === rid && header.height === height)?.timestamp ?? 0;
  const modules = dapp.library === 'ft4' ? [...dapp.modules, trustingIccf] : dapp.modules;
  // The official clients ask for chain 0 whichever chain they use.
  const neighbours = iid === 0 ? [] : [recordedDapp(name.endsWith('v2') ? 'probe-v2' : 'probe')];
  let now = timeAt(0);
  const chains = [{ ...dapp, modules, hasBareHeaders: true }, ...neighbours];
  const sandbox = await startSandbox({ chains, now: () => now });
  // The version 2 node had built an empty block after the first when the recordings began.
  if (name.endsWith('v2')) {
    now = timeAt(1);
    sandbox.buildBlocks(iid);
  }
  const hold = sandbox.holdBlocks(iid);
  return {
    rid,
    url: sandbox.url,
    async buildBlock() {
      const { body } = await send(sandbox.url, { path: `/blockchain/${rid}/height` });
      now = timeAt(Number(body.blockHeight));
      hold.step();
    },
    [Symbol.asyncDispose]: sandbox.close,
  };
}

/** Every header that the recordings show, in block lists and in proofs. */
function headersIn(steps) {
  return steps
    .filter(({ status, responseBody }) => status === 200 && responseBody)
    .flatMap(({ path, responseBody }) => {
      if (path.endsWith('Proof')) return [decodeGtv(fromHex(JSON.parse(responseBody).proof)).blockHeader];
      if (!/^\/blocks\/\w+\?/.test(path)) return [];
      return JSON.parse(responseBody).map(({ header }) => fromHex(header));
    })
    .map(decodeHeader);
}

/** Not `fetch`, which adds headers that the recorded requests did not have. */
async function send(url, { method, path, requestContentType, requestAccept, requestBody, requestBodyHex }) {
  const headers = {
    ...(requestContentType && { 'content-type': requestContentType }),
    ...(requestAccept && { accept: requestAccept }),
  };
  const response = await new Promise((resolve, reject) =>
    request(url + path, { method, headers }, resolve)
      .on('error', reject)
      .end(requestBodyHex ? fromHex(requestBodyHex) : requestBody),
  );
  return answer(response.statusCode, response.headers['content-type'] ?? null, await buffer(response));
}

function recordedAnswer({ status, responseContentType, responseBody = '', responseBodyHex }) {
  return answer(
    status,
    responseContentType,
    Buffer.from(responseBodyHex ? fromHex(responseBodyHex) : responseBody),
  );
}

function answer(status, type, bytes) {
  const plain = (value) => (typeof value === 'string' ? value.replace(RELL_POSITION, '') : value);
  if (type === 'application/octet-stream') return { status, type, body: plain(decodeGtv(bytes)) };
  if (!type?.startsWith('application/json')) return { status, type, body: bytes.toString() };
  const exactly = (_, value, { source }) => (typeof value === 'number' ? BigInt(source) : plain(value));
  return { status, type, body: JSON.parse(bytes.toString(), exactly) };
}
