import { once } from 'node:events';
import { createServer, request } from 'node:http';
import { test as base, expect } from './support/test.ts';

const test = base.extend({
  /** Starts a server on loopback that notes the address of each request. */
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
  async serve({}, use) {
    const servers = [];
    await use(async (answer) => {
      const seen = [];
      const server = createServer((incoming, response) => {
        seen.push(`${incoming.method} ${incoming.url}`);
        answer(incoming, response);
      });
      servers.push(server);
      await once(server.listen(0, '127.0.0.1'), 'listening');
      return { url: `http://127.0.0.1:${server.address().port}`, seen };
    });
    for (const server of servers) server.close().closeAllConnections();
  },
});

test("Electron's fetch hands a redirect back to the client, and goes through the system's proxy", async ({
  launch,
  node,
  serve,
}) => {
  const front = await serve(({ url }, response) =>
    response.writeHead(307, { location: node.url + url }).end(),
  );
  const circle = await serve(({ url }, response) => response.writeHead(307, { location: url }).end());
  const proxy = await serve((incoming, response) => {
    const { method, headers, url } = incoming;
    if (![front, circle, node].some((own) => url.startsWith(`${own.url}/`)))
      return response.writeHead(403).end();
    const onward = request(url, { method, headers }, (reply) =>
      reply.pipe(response.writeHead(reply.statusCode, reply.headers)),
    );
    incoming.pipe(onward.on('error', () => response.destroy()));
  });
  // With no desktop, these are Linux's proxy settings. Chromium leaves loopback out unless it is told otherwise.
  const app = await launch({
    XDG_CURRENT_DESKTOP: '',
    DESKTOP_SESSION: '',
    all_proxy: proxy.url,
    no_proxy: '<-loopback>',
  });
  await app.call('vault.create', { passphrase: null });
  const add = (url, chain) => app.call('networks.addChain', { url, chain, name: `Chain ${chain}` });

  const { rid } = node.chains[0];
  expect(await add(front.url, '1')).toBe(rid);
  expect(proxy.seen).toEqual(
    expect.arrayContaining([front, node].map(({ url }) => `POST ${url}/query_gtv/${rid}`)),
  );
  // Left to itself, Chromium would follow twenty, and then fail in words of its own.
  await expect(add(circle.url, '1')).rejects.toThrow('it redirects more than 5 times');
});
