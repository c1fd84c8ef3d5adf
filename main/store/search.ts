const MAX_WORDS = 12;

/** Typed text as an FTS5 query for all its words, each by its beginning. Quoted, none is an operator. */
export function wordsQuery(typed: string): string | null {
  const words = typed
    .replace(/\p{Cf}/gu, '')
    .split(/[\s\p{Cc}]+/u)
    // An id comes with 0x, as a Rell literal, or shortened as the window shows it.
    .map((word) => /^(?:0x|x")?([0-9a-f]{4,})(?:"|….*)?$/i.exec(word)?.[1] ?? word)
    .filter((word) => /[\p{L}\p{N}]/u.test(word));
  const quoted = words.slice(0, MAX_WORDS).map((word) => `"${word.replaceAll('"', '""')}"*`);
  return quoted.join(' ') || null;
}
