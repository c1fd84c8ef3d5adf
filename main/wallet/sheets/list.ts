import { hasId, isId } from './cells.ts';

const MAX_LINE_LENGTH = 1000;
const AROUND_AN_ID =
  /^(?:(?<before>.*?)(?<![\s=:,;|])[\s=:,;|]+)?(?<id>(?:0x)?[\da-f]{40,})(?![\p{L}\d])\s*(?<mark>[=:,;|]?)\s*(?<after>.*)$/iu;

interface Line {
  cells: string[];
  separator: string;
}

/**
 * A line of a list that was typed by hand, such as `id=100` or `id 7,5`, where each line may have a separator
 * of its own. Null for a line that its text's separator has split well. `isList` says that the text has none.
 */
export function splitListLine(raw: string, cells: string[], isList: boolean): Line | null {
  const [first = ''] = cells;
  if (raw.length > MAX_LINE_LENGTH || cells.some(isId)) return null;
  const line = raw.trim().replace(/[,;]+$/, '');
  if (/[\n\r\u2028\u2029]/.test(line)) return null;
  if (hasId(first)) return aroundId(line);
  return cells.length === 1 && (isList || /=\s*\d/.test(line)) ? aroundName(line) : null;
}

function aroundId(line: string): Line | null {
  const { before, id, mark, after = '' } = AROUND_AN_ID.exec(line)?.groups ?? {};
  if (!id) return null;
  const separator = mark || ' ';
  return { cells: [...(before ? [before] : []), id, ...after.split(mark || /[ \t]+/)], separator };
}

/** A contact's name may have spaces in it, and a heading has none. */
function aroundName(line: string): Line {
  if (line.includes('=')) return { cells: line.split('='), separator: '=' };
  return {
    cells: line.split(/\d/.test(line) ? / (?=[\d.,]+ \p{L}+$)|(?<!\d) (?=\S+$)| (?=\S*\d$)/u : / +/),
    separator: ' ',
  };
}
