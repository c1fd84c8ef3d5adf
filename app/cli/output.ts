import { once } from 'node:events';
import { toFailure } from '../../shared/errors.ts';
import { withoutLinks } from '../../shared/text.ts';

/** Waits for a slow reader, so that a long stream of results does not pile up in memory. */
export async function print(text: string): Promise<void> {
  if (!process.stdout.write(text)) await once(process.stdout, 'drain');
}

export function printError(error: unknown, place = ''): void {
  const { message, nodeWords } = toFailure(error);
  console.error(`latchkey: ${place}${message}`);
  if (nodeWords) console.error(`The node's words: ${withoutLinks(nodeWords)}`);
}
