import type { Readable } from 'node:stream';

/**
 * All of a stream, or nothing as soon as it passes the limit. The rest is then read and dropped, since a
 * connection that is cut would hide the refusal from its sender. Whoever reads a file destroys the stream.
 */
export function readUpTo(limit: number, stream: Readable): Promise<Buffer | undefined> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    stream.on('data', (chunk: Buffer) => {
      size += chunk.length;
      if (size <= limit) chunks.push(chunk);
      else resolve(undefined);
    });
    stream.on('end', () => resolve(Buffer.concat(chunks))).on('error', reject);
  });
}
