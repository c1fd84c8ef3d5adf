import { LatchkeyError } from '../../../shared/errors.ts';

/** At the end of a line, these join it to the next: in a POSIX shell, in cmd and in PowerShell. */
const SPACE = /(?:[ \t\u00a0]|[\\^`][ \t]*(?:\n|$))+/y;
const COMMENT = /#.*/y;
const SEPARATOR = /\n|&&|\|\|?|;|&|\d?>+&?/y;
/** In single quotes, in double quotes, escaped, a manual's `<placeholder>`, or bare. */
const PIECE = /'([^']*)'|"((?:[^"\\]|\\.)*)"|\\(.)|(<[^<>\n]*>|[^\s'"\\|;&>]+)/sy;
const EXPANSION = /\$[\w{(]|`/;

export class UnreadableLineError extends LatchkeyError {
  override name = 'UnreadableLineError';
}

export interface Word {
  text: string;
  /** Whether a shell would have put a variable's value or a command's output into it. */
  expands: boolean;
}

/** Splits text into commands and their words as a POSIX shell does, but expands and runs nothing. */
export function splitCommands(pasted: string): Word[][] {
  const text = pasted.replaceAll('\r\n', '\n');
  let at = 0;
  const take = (pattern: RegExp) => {
    pattern.lastIndex = at;
    const found = pattern.exec(text);
    at += found?.[0].length ?? 0;
    return found;
  };

  const commands: Word[][] = [[]];
  while (at < text.length) {
    if (take(SPACE) || take(COMMENT)) continue;
    if (take(SEPARATOR)) {
      commands.push([]);
      continue;
    }
    const pieces: Word[] = [];
    for (let found = take(PIECE); found; found = take(PIECE)) pieces.push(unquote(found));
    if (pieces.length > 0) {
      commands.at(-1)?.push({
        text: pieces.map((piece) => piece.text).join(''),
        expands: pieces.some((piece) => piece.expands),
      });
    } else if (!take(/\s/y)) {
      throw new UnreadableLineError(`The quote at character ${at + 1} is never closed.`);
    }
  }
  return commands.filter((words) => words.length > 0);
}

function unquote([, single, double, escaped, bare]: RegExpExecArray): Word {
  if (double === undefined) {
    const text = single ?? bare ?? escaped?.replace('\n', '') ?? '';
    return { text, expands: EXPANSION.test(bare ?? '') };
  }
  return {
    text: double.replace(/\\(?:([$`"\\])|\n)/g, '$1'),
    expands: EXPANSION.test(double.replace(/\\./gs, '')),
  };
}
