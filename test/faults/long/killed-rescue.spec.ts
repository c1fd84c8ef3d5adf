import { once } from 'node:events';
import { createServer, request as httpRequest } from 'node:http';
import { dappsOf, expectSafe, robAndPlan, stealKey } from '../../e2e/support/rescue.ts';
import { createWallet } from '../../e2e/support/steps.ts';
import { expect, test } from '../../e2e/support/test.ts';

/** Passes requests on to the node, unless `withholds` says that it keeps one. */
async function proxyTo(url) {
  const proxy = { withholds: () => false };
  const server = createServer((request, response) => {
    if (proxy.withholds(request)) return;
    const { method, headers } = request;
    const passed = httpRequest(url + request.url, { method, headers }, (reply) =>
      reply.pipe(response.writeHead(reply.statusCode, reply.headers)),
    );
    request.pipe(passed).on('error', () => response.destroy());
  });
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  return Object.assign(proxy, { url: `http://127.0.0.1:${server.address().port}` });
}

test('a rescue goes on by itself after the wallet is killed in the middle of it', async ({ app, node }) => {
  await createWallet(app);
  await app.press('Decide later');
  const proxy = await proxyTo(node.url);
  for (const { rid, name } of dappsOf(node))
    await app.call('networks.addChain', { url: proxy.url, chain: rid, name });
  const places = await stealKey(app, node);
  const early = await robAndPlan(app, places[0], () => {});
  await app.press('Reject');
  await app.press('Secure my account');
  await app.press('Continue');
  await expect(app.dialog).toContainText('You made “Recovery phrase 2”');
  await app.press('I have it on paper');
  await app.toggle('I have read the warning and accept the risk');

  let posts = 0;
  proxy.withholds = ({ method, url }) => method === 'POST' && url.startsWith('/tx/') && ++posts > 1;
  await app.press('Approve and sign');
  await expect.poll(() => posts).toBeGreaterThan(1);
  await app.kill();
  proxy.withholds = () => false;

  await app.start();
  await app.go('Keys');
  await app.press('See what is safe');
  await expectSafe(app, places, [early]);
});
