import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { startNode } from '../support/nodes.ts';
import { report } from './figures.ts';
import { REPLIES, SIZE } from './memory/replies.ts';

const MIB = 2 ** 20;
const READER = join(import.meta.dirname, 'memory', 'reader.js');
const RUNTIMES = { "Electron's Node": process.execPath, 'plain Node': process.env.LATCHKEY_PLAIN_NODE };

test('reading the costliest replies of 32 MiB', { timeout: 900_000 }, async () => {
  const node = await startNode(() => {});
  const worst = {};
  for (const [name, { call, make, ending = 'read', isGzipped, status = 200 }] of Object.entries(REPLIES)) {
    const body = make();
    expect(Math.ceil(body.length / MIB), name).toBe(SIZE / MIB);
    const sent = isGzipped ? gzipSync(body) : body;
    node.behave = (response, { path }) => {
      if (path.endsWith('/count')) return response.end('{"transactionsCount":0}');
      if (call === 'jsonQuery' && path.startsWith('/query_gtv')) return response.writeHead(404).end();
      response.writeHead(status, isGzipped ? { 'content-encoding': 'gzip' } : {}).end(sent);
    };
    for (const [runtime, program] of Object.entries(RUNTIMES)) {
      const options = { env: { ELECTRON_RUN_AS_NODE: '1' } };
      const { stdout } = await promisify(execFile)(program, [READER, node.url, call], options);
      const { growth, ended } = JSON.parse(stdout);
      console.log(`${(growth / SIZE).toFixed(1).padStart(5)}× ${name}, on ${runtime}`);
      expect.soft(ended, name).toBe(ending);
      if (growth > (worst[runtime]?.growth ?? 0)) worst[runtime] = { growth, name };
    }
  }
  for (const [runtime, { growth, name }] of Object.entries(worst)) {
    report({
      name: `Peak memory for a reply, on ${runtime}`,
      unit: 'MiB',
      ours: growth / MIB,
      baseline: `the size of the worst: ${name}`,
      theirs: SIZE / MIB,
      aim: 'at most 10',
    });
  }
});
