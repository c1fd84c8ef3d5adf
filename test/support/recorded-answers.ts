import { once } from 'node:events';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { decodeGtv } from '../../main/postchain/gtv/decode.ts';
import { encodeGtv } from '../../main/postchain/gtv/encode.ts';
import { decodeTransaction } from '../../main/postchain/transaction.ts';
import { fromHex, toHex } from '../../shared/bytes.ts';
import { recording } from './recordings.ts';

const responseOf = ({ status, responseBodyHex, responseBody, responseContentType }) =>
  new Response(responseBodyHex ? fromHex(responseBodyHex) : responseBody, {
    status,
    headers: { 'content-type': responseContentType ?? 'text/plain' },
  });

/**
 * A node that gives the first answer that one of the recordings in `more/` has for each request. A query that the
 * recorded structure does not list is unknown, and `assumed` answers those that were never asked, by name.
 */
export function recordedAnswers(name, assumed = {}) {
  const exchanges = recording(`more/${name}`);
  const [rid] = /[0-9A-F]{64}/.exec(exchanges.find(({ path }) => path.startsWith('/query_gtv/')).path);
  const find = (path, body) =>
    exchanges.find(
      (each) => each.path === path && (!body?.length || each.requestBodyHex?.toUpperCase() === toHex(body)),
    );
  const structure = find(`/query_gtv/${rid}`, encodeGtv(['rell.get_app_structure', {}]));
  const listed = Object.values(decodeGtv(fromHex(structure.responseBodyHex)).modules).flatMap(
    ({ queries = {} }) => Object.values(queries).map(({ mount }) => mount),
  );

  async function fetch(url, { body }) {
    const { pathname, search } = new URL(url);
    const found = find(pathname + search, body);
    if (found) return responseOf(found);
    if (!pathname.startsWith('/query_gtv/')) return new Response(null, { status: 404 });
    const [query, args] = decodeGtv(body);
    if (query in assumed) return new Response(encodeGtv(assumed[query](args)));
    const words = listed.includes(query) ? `Not recorded: ${query}` : `Unknown query: ${query}`;
    return new Response(encodeGtv(words), { status: 400 });
  }

  /** The same node on loopback. `intercept` is called as a wallet's is. */
  async function serve(intercept = (_url, _init, pass) => pass()) {
    const server = createServer(async (request, response) => {
      const [url, init] = [`http://127.0.0.1${request.url}`, { body: await buffer(request) }];
      const answer = await intercept(url, init, () => fetch(url, init));
      response.writeHead(answer.status, Object.fromEntries(answer.headers));
      response.end(await answer.bytes());
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    return {
      url: `http://127.0.0.1:${server.address().port}`,
      [Symbol.dispose]: () => server.close().closeAllConnections(),
    };
  }

  const posted = exchanges
    .filter(({ method, path }) => method === 'POST' && path.startsWith('/tx/'))
    .map(({ requestBodyHex, requestBody }) =>
      decodeTransaction(fromHex(requestBodyHex ?? JSON.parse(requestBody).tx)),
    );
  return { rid, fetch, serve, posted };
}

/** What a real node answered about any of its chains while it was starting. */
export const whileStarting = () => responseOf(recording('more/node-restart').at(-1));
