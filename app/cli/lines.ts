import { isUtf8 } from 'node:buffer';
import { LatchkeyError } from '../../shared/errors.ts';

const NEWLINE = 0x0a;

class NotUtf8Error extends LatchkeyError {
  override name = 'NotUtf8Error';
}

/** A stream's lines, in batches as they arrive. They stay bytes, so that one bad line spoils no other. */
export async function* lineBatches(input: AsyncIterable<Buffer>): AsyncGenerator<Buffer[]> {
  let unfinished: Buffer[] = [];
  for await (const chunk of input) {
    const lines: Buffer[] = [];
    let start = 0;
    for (let end = chunk.indexOf(NEWLINE); end !== -1; end = chunk.indexOf(NEWLINE, start)) {
      lines.push(Buffer.concat([...unfinished, chunk.subarray(start, end)]));
      unfinished = [];
      start = end + 1;
    }
    unfinished.push(chunk.subarray(start));
    yield lines;
  }
  yield [Buffer.concat(unfinished)];
}

/** Refuses what is not UTF-8: a replacement character would silently make it another value. */
export function textOf(line: Buffer): string {
  if (isUtf8(line)) return line.toString().replace(/^\uFEFF|\r$/g, '');
  throw new NotUtf8Error('This is not UTF-8 text. Save the input as UTF-8.');
}
