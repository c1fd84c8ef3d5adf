import { createReadStream } from 'node:fs';
import { readUpTo } from '../../main/io/streams.ts';
import { sizeInWords } from '../../shared/bytes.ts';
import { LatchkeyError } from '../../shared/errors.ts';
import { visible } from '../../shared/text.ts';

export class UnreadableInputError extends LatchkeyError {
  override name = 'UnreadableInputError';

  constructor(argument: string, fault: string) {
    super(`${visible(argument.slice(0, 200))} ${fault}.`);
  }
}

/** It counts what it reads: a pipe or a device has no size to look at first. */
export async function readInputFile(path: string, limit: number): Promise<Uint8Array> {
  const stream = createReadStream(path);
  const bytes = await readUpTo(limit, stream).catch(({ code }: NodeJS.ErrnoException) => {
    throw new UnreadableInputError(path, `cannot be read (${code})`);
  });
  stream.destroy();
  if (bytes) return bytes;
  throw new UnreadableInputError(path, `is over ${sizeInWords(limit)}, which is the limit`);
}
