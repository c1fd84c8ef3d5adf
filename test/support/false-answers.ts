import { decodeGtv } from '../../main/postchain/gtv/decode.ts';
import { encodeGtv } from '../../main/postchain/gtv/encode.ts';
import { isDict } from '../../main/postchain/gtv/value.ts';

/** A wallet's `intercept` that gives each query's answer to `change(answer, name)`, and passes on what that returns. */
export const lying = (change) => async (url, init, pass) => {
  const response = await pass();
  if (!url.includes('/query_gtv/') || response.status !== 200) return response;
  const told = change(decodeGtv(await response.bytes()), decodeGtv(init.body)[0]);
  return new Response(encodeGtv(told), { headers: { 'content-type': 'application/octet-stream' } });
};

/** A change to every FT4 asset that an answer holds, however deep. `facts` may be a function of the asset. */
export const ofAssets = (facts) =>
  function change(value) {
    if (Array.isArray(value)) return value.map(change);
    if (!isDict(value)) return value;
    if ('symbol' in value) return { ...value, ...(typeof facts === 'function' ? facts(value) : facts) };
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, change(item)]));
  };

/** Answers every key with these accounts. */
export const ofKeys =
  (...ids) =>
  (answer, name) =>
    name === 'ft4.get_accounts_by_signer'
      ? { data: ids.map((id) => ({ id: Buffer.from(id, 'hex') })), next_cursor: null }
      : answer;

/** A wallet's `intercept` for a node whose chain has no query of these names. */
export const withoutQueries = (names) => (url, init, pass) => {
  const [name] = url.includes('/query_gtv/') ? decodeGtv(init.body) : [''];
  return names.test(name) ? new Response(encodeGtv(`Unknown query: ${name}`), { status: 400 }) : pass();
};

/** A wallet's `intercept` for a chain before its first block. No recording has these answers. */
export function withoutBlocks(url, { body }, pass) {
  if (url.includes('/blocks/')) return Response.json(url.includes('/height/') ? null : []);
  const asksForLast = url.includes('/query_gtv/') && decodeGtv(body)[0] === 'last_block_info';
  return asksForLast ? new Response(encodeGtv({ blockRID: null, height: -1, timestamp: -1 })) : pass();
}
