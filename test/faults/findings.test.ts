import { once } from 'node:events';
import { connect } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { Request } from 'cosmjs-types/tendermint/abci/types';
import { expect, onTestFinished, test } from 'vitest';
import { toNodeUrl } from '../../main/postchain/nodes/url.ts';
import { withLength } from '../../main/relay/comet/protobuf.ts';
import { serveAbci } from '../../main/relay/server/abci.ts';
import { Application } from '../../main/relay/server/application.ts';
import { Database } from '../../main/relay/server/database.ts';
import { answerRpc } from '../../main/relay/server/json-rpc.ts';
import { readChrLine } from '../../main/wallet/console/chr-line.ts';
import { readText } from '../../main/wallet/sheets/text.ts';
import { contract } from '../../shared/contract/index.ts';

// Inputs that once crashed a parser or held it for minutes. Those that need a small heap are in limits/cases.ts.

async function abci() {
  const app = new Application(new Database(), { now: Date.now, report: console.error });
  const failures = [];
  const { port, close } = await serveAbci(app, 0, (error) => failures.push(error));
  onTestFinished(close);
  const socket = connect(port, '127.0.0.1');
  await once(socket, 'connect');
  const send = (message) => socket.write(withLength(Request.encode(Request.fromPartial(message)).finish()));
  return { app, socket, send, failure: () => failures[0]?.message };
}

test("a million slashes within a node's address are read in one pass", () => {
  const url = `https://node.example${'/'.repeat(1_000_000)}a`;
  expect(toNodeUrl(`${url}//`) === url).toBe(true);
});

test.each(['', '-- ', '--nop '])('a chr line of 300,000 words after "%s" is read', (lead) => {
  const { args, ignored } = readChrLine(`chr tx pay ${lead}${'a -a '.repeat(150_000)}`);
  expect([args.length, ignored.join().length < 200]).toEqual([lead === '-- ' ? 300_000 : 150_000, true]);
});

test("a spreadsheet's million empty rows under the data are not read", async () => {
  expect(await readText(`Title\r\na,b,\r\n${',,\r\n'.repeat(1_048_574)}`, (cells) => cells.length)).toEqual([
    { row: 1, cells: ['Title'], separator: ',' },
    { row: 2, cells: ['a', 'b'], separator: ',' },
  ]);
});

test('a form from the window may nest 512 deep, and a deeper one does not exhaust the stack', () => {
  const faultAt = (depth) => {
    const entries = new Map([['a', Array.from({ length: depth }).reduce((inner) => [inner], 'a')]]);
    const input = { chainRid: '11'.repeat(32), call: { kind: 'query', mount: 'a', entries } };
    return contract['console.check'].input.safeParse(input).error?.issues[0].message;
  };
  expect([512, 3000].map(faultAt)).toEqual([undefined, 'That value is nested too deep.']);
});

test('a built-in relay refuses what is not JSON as it does any other call that it does not know', async () => {
  expect(JSON.parse(await answerRpc(null, '{"method"')).error.data).toBe(
    'This relay does not serve that call.',
  );
});

test("a genesis whose application's state is not JSON is refused by name", async () => {
  const { send, failure } = await abci();
  send({ initChain: { chainId: 'mx', appStateBytes: Buffer.from('{"quotas"') } });
  await expect.poll(failure).toContain('The quotas are not valid');
});

test("a second genesis does not wipe a chain's head", async () => {
  const { app, send, failure } = await abci();
  app.initChain('mx', {});
  app.finalizeBlock([], 1, 1);
  app.commit();
  send({ initChain: { chainId: 'other' } });
  await expect.poll(failure).toBe('The chain has begun already.');
  expect(app.info().height).toBe(1);
});

test('a run of empty ABCI frames gets one exception, and not one each', async () => {
  const { socket } = await abci();
  socket.write(Buffer.alloc(1000));
  expect((await buffer(socket)).toString().match(/neither state sync/g)).toHaveLength(1);
});
