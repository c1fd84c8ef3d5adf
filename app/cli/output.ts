import { once } from 'node:events';
import { type Failure, toFailure } from '../../shared/errors.ts';
import { jsonEscape, visible, visibleLines, withoutLinks } from '../../shared/text.ts';

/** Waits for a slow reader, so that a long stream of results does not pile up in memory. */
export async function print(text: string): Promise<void> {
  if (!process.stdout.write(text)) await once(process.stdout, 'drain');
}

export function jsonText(value: unknown): string {
  return escapedJson(JSON.stringify(value));
}

/** Escapes the characters that a terminal would act on, or not show. They read back as themselves. */
export function escapedJson(json: string): string {
  return json.replace(/[^ -~\n]/gu, (character) =>
    visible(character) === character ? character : character.split('').map(jsonEscape).join(''),
  );
}

export function printError(error: unknown, place = ''): void {
  printFailure(toFailure(error), place);
}

export function printFailure({ message, nodeWords }: Failure, place = ''): void {
  console.error(`latchkey: ${place}${visibleLines(message)}`);
  if (nodeWords) console.error(`The node's words: ${withoutLinks(nodeWords)}`);
}
