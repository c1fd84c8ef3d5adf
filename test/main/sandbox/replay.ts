import { request } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { decodeHeader } from '../../../main/postchain/block.ts';
import { decodeGtv } from '../../../main/postchain/gtv/decode.ts';
import { startSandbox } from '../../../main/sandbox/sandbox.ts';
import { fromHex } from '../../../shared/bytes.ts';
import { recording } from '../../support/recordings.ts';
import { recordedDapp } from '../../support/sandbox.ts';
import { leftOut } from './left-out.ts';

const RELL_POSITION = /^\[[^\]]*\.rell:\d+\)\] /;

/**
 * Sends the files' requests in order to one fresh chain, and gives each answer beside the recorded one.
 * Transactions wait until the recording first shows one of them done. That makes the same blocks at the same
 * times, so block ids come out the same; row ids, and with them cursors, map to themselves.
 */
export async function replay(chainName, files) {
  const steps = files.flatMap((file) => recording(file).map((step) => ({ ...step, file })));
  const headers = headersIn(steps);
  const timeAt = (height) => headers.find((header) => header.height === height)?.timestamp ?? 0;
  const chain = { ...recordedDapp(chainName), hasBareHeaders: true };
  // The official clients ask for chain 0 whichever chain they use.
  const neighbours = chain.iid === 0 ? [] : [recordedDapp(chainName.endsWith('v2') ? 'probe-v2' : 'probe')];
  let now = timeAt(0);
  const sandbox = await startSandbox({ chains: [chain, ...neighbours], now: () => now });
  // The version 2 node had built an empty block after the first when the recordings began.
  if (chainName.endsWith('v2')) {
    now = timeAt(1);
    sandbox.buildBlocks(chain.iid);
  }
  const hold = sandbox.holdBlocks(chain.iid);

  const results = [];
  try {
    for (const step of steps) {
      let actual = await send(sandbox.url, step);
      let expected = recordedAnswer(step);
      if (actual.body?.status === 'waiting' && expected.body.status !== 'waiting') {
        const { body } = await send(sandbox.url, { path: `/blockchain/${chain.rid}/height` });
        now = timeAt(Number(body.blockHeight));
        hold.step();
        actual = await send(sandbox.url, step);
      }
      // Only final statuses count: how long a transaction waits is a matter of timing.
      if (expected.body?.status === 'waiting') continue;
      const exception = leftOut.find((entry) => entry.covers(step));
      if (exception?.compare) [actual, expected] = [actual, expected].map(exception.compare);
      if (!exception || exception.compare)
        results.push({ file: step.file, step: step.step, actual, expected });
    }
  } finally {
    await sandbox.close();
  }
  return results;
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
