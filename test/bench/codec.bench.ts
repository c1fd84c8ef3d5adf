import { execFileSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { expect, test } from 'vitest';
import { root } from '../../scripts/setup/run.js';
import { median, report } from './figures.ts';
import { historyPage } from './history-page.ts';

const ROUNDS = 9;
const ROUND_MS = 100;

// Past vitest, whose modules reach every import through a getter.
const require = createRequire(import.meta.url);
const { decodeGtv, encodeGtv, merkleHash } = require('../../dist/node/postchain.js');
const { gtv } = require('postchain-client-2');
const baseline = `postchain-client ${require('../../node_modules/postchain-client-2/package.json').version}`;

const bytes = Buffer.from(encodeGtv(historyPage(10_000)));
const [ourPage, theirPage] = [decodeGtv(bytes), gtv.decode(bytes)];
const hex = (bytes) => Buffer.from(bytes).toString('hex');

function timeOfOne(work) {
  const began = performance.now();
  let runs = 0;
  for (; performance.now() - began < ROUND_MS; runs++) work();
  return (performance.now() - began) / runs;
}

/** The two take turns, after one round to warm up. */
function compare(name, aim, measure, ours, theirs) {
  const rounds = Array.from({ length: ROUNDS + 1 }, () => [measure(ours), measure(theirs)]).slice(1);
  const [our, their] = [0, 1].map((side) => median(rounds.map((round) => round[side])));
  report({ name, unit: 'ms', ours: our, baseline, theirs: their, aim });
}

const PAGE = `a history page of ${Math.round(bytes.length / 1000)} KB`;

test('decoding', () => {
  const plain = (page) =>
    JSON.stringify(page, function (key, value) {
      if (this[key] instanceof Uint8Array) return hex(this[key]);
      return typeof this[key] === 'bigint' ? `${this[key]}L` : value;
    });
  expect(plain(ourPage)).toBe(plain(theirPage));
  compare(
    `Decode ${PAGE}`,
    'at most 0.00667 (1/150)',
    timeOfOne,
    () => decodeGtv(bytes),
    () => gtv.decode(bytes),
  );
});

test('encoding', () => {
  const [ours, theirs] = [() => encodeGtv(ourPage), () => gtv.encode(theirPage)];
  expect(hex(ours())).toBe(hex(theirs()));
  compare(`Encode ${PAGE}`, 'at most 0.1', timeOfOne, ours, theirs);
});

test('hashing', () => {
  const [ours, theirs] = [() => merkleHash(ourPage, 2), () => gtv.gtvHash(theirPage, 2)];
  expect(hex(ours())).toBe(hex(theirs()));
  compare(`Merkle hash of ${PAGE}`, 'at most 0.5', timeOfOne, ours, theirs);
});

test('loading', () => {
  /** In a new process of plain Node, until the library has encoded a text. */
  function timeToLoad(encoder) {
    const script = `
      import { createRequire } from 'node:module';
      const require = createRequire(import.meta.url);
      const began = performance.now();
      const encoded = ${encoder}('A');
      console.log(performance.now() - began, Buffer.from(encoded).toString('hex'));`;
    const options = { cwd: root, env: {}, encoding: 'utf8' };
    const output = execFileSync(
      process.env.LATCHKEY_PLAIN_NODE,
      ['--input-type=module', '-e', script],
      options,
    );
    const [time, encoded] = output.trim().split(' ');
    expect(encoded).toBe('a2030c0141');
    return Number(time);
  }
  const ours = "(await import('latchkey/postchain')).encodeGtv";
  // Node 20 finds its exports only under `default`.
  const imported = "((m) => m.gtv ?? m.default.gtv)(await import('postchain-client-2')).encode";
  compare('Load latchkey/postchain, beside an import', 'at most 0.25', timeToLoad, ours, imported);
  compare(
    'The same, beside its CommonJS build',
    undefined,
    timeToLoad,
    ours,
    "require('postchain-client-2').gtv.encode",
  );
});
