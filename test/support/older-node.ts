import { error, json, raw, startNode } from './nodes.ts';

/** A `/blocks` or `/transactions` reply of that time writes bytes as Java does. */
function withSignedBytes(body) {
  const signed = (_, value) =>
    typeof value === 'string' ? [...new Int8Array(Buffer.from(value, 'hex'))] : value;
  return JSON.parse(body, signed);
}

/**
 * The node at `url` as Postchain 3.3 (2020) would show it, going by that release's source: JSON only, no
 * configuration, and blocks by time alone. `without` takes more away: any request whose path or body it matches.
 */
export function olderNode(url, without = /^$/) {
  return startNode(async (response, { method, path, body }) => {
    const route = `${method} ${path}`;
    if (
      !/^(?:POST \/(?:query|tx)\/|GET \/(?:tx\/|transactions\/|brid\/|blocks\/\w+(?:\?|$)))/.test(route) ||
      without.test(path)
    ) {
      return error(404, 'Not found')(response);
    }
    if (method === 'POST' && body[0] !== '{'.charCodeAt(0))
      return error(400, 'Could not parse json')(response);
    if (method === 'POST' && without.test(body))
      return error(400, `Unknown query: ${JSON.parse(body).type}`)(response);

    const passed = await fetch(url + path.replace(/(?:before-height|after-\w+)=\d+/g, ''), {
      method,
      headers: { 'content-type': 'application/json' },
      body: method === 'POST' ? body : undefined,
    });
    const answer = await passed.text();
    if (passed.status === 409)
      return /queue/.test(answer) ? error(500, 'Transaction already in queue')(response) : json({})(response);
    if (passed.ok && /^\/(?:blocks|transactions)\//.test(path))
      return json(withSignedBytes(answer))(response);
    return raw(passed.status, 'application/json', answer)(response);
  });
}
