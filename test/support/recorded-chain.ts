import { isDeepStrictEqual } from 'node:util';
import { ChainClient } from '../../main/postchain/client.ts';
import { decodeGtv } from '../../main/postchain/gtv/decode.ts';
import { encodeGtv } from '../../main/postchain/gtv/encode.ts';
import { decodeTransaction, transactionRid } from '../../main/postchain/transaction.ts';
import { Ft4 } from '../../main/tokens/ft4/ft4.ts';
import { fromHex } from '../../shared/bytes.ts';
import { recordedKeys, recording, recordingsIn } from './recordings.ts';

export const FT4_FOLDERS = ['ft4-1.0.0', 'ft4-1.1.0', 'ft4-1.1.0-hash-v2'];

/** The signers of the recordings, by the names that they have there. */
export const keyOf = (name) => recordedKeys[name].pubKey.toUpperCase();
export const addressOf = (name) => recordedKeys[name].evmAddress.toUpperCase();

/** The same on every recorded chain. */
export const ALICE = 'AD29E2112321CD556A0B9CBFC5D79E478EFB00B62BBAF21CB46DF4268868E667';
export const BOB = '7E071B074561B20380520266749C680FDEBC9EC22D693E75B453EE3ED7F39734';
export const NOBODY = '00'.repeat(32);

/** A recording under `more/` is a scenario by itself. */
const exchangesIn = (folder) =>
  (folder.startsWith('more/') ? [folder] : recordingsIn(folder)).flatMap(recording);
const bodyOf = ({ responseBodyHex, responseBody }) =>
  responseBodyHex ? fromHex(responseBodyHex) : responseBody;

/** What a node said against a transaction, when it was posted or later. */
export function refusalsIn(folder) {
  return exchangesIn(folder).flatMap(({ step, method, path, status, responseBody, responseBodyHex }) => {
    const tells = method === 'POST' ? status === 400 : status === 200 && path.endsWith('/status');
    if (!path.startsWith('/tx/') || !tells) return [];
    const body = responseBodyHex ? { error: decodeGtv(fromHex(responseBodyHex)) } : JSON.parse(responseBody);
    const words = body.rejectReason ?? body.error;
    return words ? [{ step, words }] : [];
  });
}

/** The first chain of a folder of FT4 recordings. */
export function recordedChain(folder) {
  const all = exchangesIn(folder);
  const rid = all[0].path.match(/[0-9A-F]{64}/)?.[0] ?? all[0].responseBody;
  const hashVersion = folder.endsWith('hash-v2') ? 2 : 1;
  const exchanges = all.filter(({ path }) => path.toUpperCase().includes(rid));
  // The wallet leaves the page size to the chain, so a recorded size stands for the chain's limit.
  const questionIn = (body) => {
    const [name, { page_size, ...args }] = decodeGtv(body);
    return { name, args };
  };
  const queries = exchanges.flatMap((exchange, at) =>
    exchange.path.startsWith('/query_gtv/')
      ? { ...exchange, at, ...questionIn(fromHex(exchange.requestBodyHex)) }
      : [],
  );

  function placeOf(step) {
    const place = exchanges.findIndex((exchange) => exchange.step.startsWith(step));
    if (place === -1) throw new Error(`${folder} has no step "${step}".`);
    return place;
  }

  /**
   * The token client, on a node that answers each query as it was answered in that step, or else last
   * before it, or else first after it. `assumed` gives answers by query name, ahead of the recording, and the
   * chain's `configuration`.
   */
  function tokensAt(step, assumed = {}) {
    const place = placeOf(step);
    const asked = [];
    async function fetch(_, { body }) {
      const { name, args } = body ? questionIn(body) : { name: 'configuration', args: {} };
      asked.push(name);
      if (name in assumed) {
        const answer = assumed[name](args);
        return answer instanceof Response ? answer : new Response(encodeGtv(answer));
      }
      const alike = queries.filter((query) => query.name === name && isDeepStrictEqual(query.args, args));
      const found =
        alike.find((query) => query.step.startsWith(step)) ??
        alike.findLast(({ at }) => at < place) ??
        alike[0];
      if (!found) throw new Error(`${folder} has no answer to ${name} with these arguments.`);
      return new Response(bodyOf(found), { status: found.status });
    }
    const client = new ChainClient({
      chainRid: rid,
      nodeUrls: ['http://127.0.0.1'],
      fetch,
      attemptsPerEndpoint: 1,
    });
    return { client, tokens: new Ft4(client), asked };
  }

  /** Every posted transaction in order, with whether it was confirmed. */
  const transactions = exchanges.flatMap(
    ({ step, method, path, status, requestBodyHex, requestBody }, at) => {
      if (method !== 'POST' || !path.startsWith('/tx/') || status !== 200) return [];
      const bytes = fromHex(requestBodyHex ?? JSON.parse(requestBody).tx);
      const end = exchanges
        .slice(at)
        .find(({ responseBody }) => /^{"status":"(confirmed|rejected)"/.test(responseBody));
      return {
        step,
        bytes,
        ...decodeTransaction(bytes),
        confirmed: JSON.parse(end.responseBody).status === 'confirmed',
      };
    },
  );
  const transactionIn = (step) => transactions.find((transaction) => transaction.step === step);

  /** By the block lists that end the recordings. */
  function lastBlockBefore(step) {
    const blocks = exchanges
      .filter(({ path }) => path.startsWith('/blocks/'))
      .flatMap(({ responseBody }) => JSON.parse(responseBody));
    const earlier = transactions.slice(0, transactions.indexOf(transactionIn(step)));
    const last = transactionRid(
      earlier.findLast(({ confirmed }) => confirmed),
      hashVersion,
    );
    return blocks.find((block) => block.transactions.some(({ rid }) => rid === last));
  }

  return {
    folder,
    rid,
    hashVersion,
    lastBlockBefore,
    tokensAt,
    transactions,
    transactionIn,
    answerIn: (step) => decodeGtv(fromHex(queries.find((query) => query.step === step).responseBodyHex)),
  };
}

/** How a recorded node answers a query of a module that the chain does not import. */
export const notOffered = () => Response.json({ error: 'Unknown query: absent' }, { status: 400 });
