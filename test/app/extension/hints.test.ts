import { expect, test, vi } from 'vitest';
import { watchForHints } from '../../../app/extension/hints.ts';
import { encodeGtv } from '../../../main/postchain/gtv/encode.ts';
import { toHex } from '../../../shared/bytes.ts';

const QUERY = `https://node.example/query_gtv/${'AB'.repeat(32)}`;
const template = (op_name) => encodeGtv(['ft4.get_auth_message_template', { op_name, op_args: [] }]);

test('only the last queries for texts are kept, however they are sent, and each request goes out whole', async () => {
  const sent = [];
  const window = {
    fetch: async (resource, init) => sent.push(toHex(await new Request(resource, init).bytes())),
  };
  class XMLHttpRequest {
    open() {}
    send(body) {
      sent.push(toHex(body));
    }
  }
  vi.stubGlobal('window', window);
  vi.stubGlobal('XMLHttpRequest', XMLHttpRequest);
  const hints = watchForHints();
  const post = (body, url = QUERY) => window.fetch(url, { method: 'POST', body });

  await post(encodeGtv(['ft4.get_asset_balances', {}]));
  await post(template('elsewhere'), 'https://bank.example/login');
  await post(template('x'.repeat(64_000)));
  expect(await hints()).toEqual([]);

  const bodies = ['bytes', 'xhr', 'blob', 'request'].map(template);
  await post(bodies[0]);
  const request = new XMLHttpRequest();
  request.open('POST', QUERY);
  request.send(bodies[1]);
  await post(new Blob([bodies[2]]));
  await window.fetch(new Request(QUERY, { method: 'POST', body: bodies[3] }));
  expect(sent.slice(3)).toEqual(bodies.map(toHex));
  expect(await hints()).toEqual(bodies.map(toHex).reverse());

  const many = Array.from({ length: 13 }, (_, i) => template(`op${i}`));
  for (const body of many) await post(body);
  expect(await hints()).toEqual(many.slice(1).map(toHex).reverse());
});
