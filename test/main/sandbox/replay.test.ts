import { beforeAll, describe, expect, test } from 'vitest';
import { recording, recordingsIn } from '../../support/recordings.ts';
import { leftOut } from './left-out.ts';
import { replay } from './replay.ts';

const replayed = ['rest', 'ft4-1.1.0', 'ft4-1.1.0-hash-v2', 'ft3'].flatMap(recordingsIn);

const chainOf = (file) => {
  if (file.startsWith('rest')) return file.endsWith('hash-v2') ? 'probe-v2' : 'probe';
  const library = file.slice(0, 3);
  if (file.endsWith('rate-limiter')) return `${library}-ratelimit`;
  return file.includes('hash-v2') ? 'ft4-v2' : library;
};

describe.each([...Map.groupBy(replayed, chainOf)])('on the chain %s', (chain, files) => {
  let results = [];
  beforeAll(async () => {
    results = await replay(chain, files);
  });

  test.each(files)('the sandbox answers as the real node did in %s', (file) => {
    const own = results.filter((result) => result.file === file);
    for (const { step, actual, expected } of own) expect(actual, step).toEqual(expected);
    expect(own.length).toBeGreaterThan(recording(file).length / 2);
  });
});

test('each exception still covers a recorded step', () => {
  const steps = replayed.flatMap((file) => recording(file).map((step) => ({ ...step, file })));
  expect(leftOut.filter(({ covers }) => !steps.some(covers))).toEqual([]);
});
