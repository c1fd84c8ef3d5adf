/** Up to 64 digits, of which the last group may be cut short. */
const GROUPED_ID =
  /\b(?:0x)?[0-9a-f]{8}(?:(?:\s+[0-9a-f]{8}){7}|(?:\s+[0-9a-f]{8}){1,6}(?:\s+[0-9a-f]{1,7})?)\b/gi;
const WRITTEN_ID = /(?<!\S)(?:0x|x")?([0-9a-f]{4,})(?:"|…\S*)?(?!\S)/gi;

/** Typed text with each id as bare digits. One comes after 0x, as a Rell literal, or grouped or shortened as the window shows it. */
export function withBareIds(typed: string): string {
  return typed
    .replace(/\p{Cf}/gu, '')
    .replace(GROUPED_ID, (id) => id.replace(/\s/g, ''))
    .replace(WRITTEN_ID, '$1');
}

const wordsOf = (text: string) =>
  text
    .normalize('NFD')
    .replace(/[\u0300-\u036f]/g, '')
    .toLowerCase()
    .split(/[^\p{L}\p{M}\p{N}]+/u);

/** Whether each typed word begins a word of the text, whatever their case and accents. */
export function matchesWords(text: string, typed: string): boolean {
  const words = wordsOf(text);
  return wordsOf(withBareIds(typed)).every((start) =>
    words.some((word) => word.startsWith(start.replace(/^0x/, ''))),
  );
}
