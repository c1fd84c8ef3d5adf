import { expect, test } from 'vitest';
import { Files } from '../../../main/io/files.ts';

test('content that is lent is held to the limit, as a file is', async () => {
  const files = new Files();
  const read = (size) => files.lend('pay.csv', new Uint8Array(size), (file) => files.read(file, 4));
  expect(await read(4)).toHaveLength(4);
  await expect(read(5)).rejects.toThrow('pay.csv is over 4 bytes, which is the limit.');
});
