const INVISIBLE = /[\p{Cc}\p{Cf}\p{Zl}\p{Zp}\p{Cs}\p{Default_Ignorable_Code_Point}]/gu;

/**
 * Rell's own names are dotted too (`ft4.transfer`, `account.id`), so a bare name counts as a host only
 * before a path, or with an ending that is a country's or is in common use.
 */
const COMMON_ENDINGS =
  'com|org|net|app|xyz|dev|info|biz|top|site|online|link|finance|network|exchange|support';
const ENDING = String.raw`(?:(?!id\b)\p{L}{2}|${COMMON_ENDINGS})(?![\p{L}\p{N}_]|\.\p{L})|\p{L}{2,24}/`;
const HOST = String.raw`(?:[\p{L}\p{N}-]{1,63}[.@]){0,8}[\p{L}\p{N}-]{1,63}\.(?:${ENDING})|\d{1,3}(?:\.\d{1,3}){3}\b`;
const LINK = new RegExp(String.raw`(?:\b[a-z][a-z0-9+.-]{0,30}://|\bwww\.|${HOST})\S*`, 'giu');

/** FT4's own limit for an asset's name, symbol and type. */
export const MAX_CHAIN_TEXT_LENGTH = 1024;

/** Cuts a text that is too long, and shows that it did. */
export function truncated(text: string, length = MAX_CHAIN_TEXT_LENGTH): string {
  return text.length <= length ? text : `${text.slice(0, length).replace(/\p{Cs}$/u, '')}…`;
}

/** A chain's text, fit to store and to show. It is cut first too, since spelling out makes it up to eight times as long. */
export function chainText(text: string): string {
  return truncated(visible(truncated(text)));
}

/** Text from a chain or a dapp, with control and direction characters spelled out. */
export function visible(text: string): string {
  return text.replace(INVISIBLE, spelledOut);
}

/** The same, but line breaks and tabs stay. */
export function visibleLines(text: string): string {
  return text.replace(/[^\t\r\n]+|\r(?!\n)/g, visible);
}

export function spelledOut(character: string): string {
  const code = character.codePointAt(0) ?? 0;
  return `⟨U+${code.toString(16).toUpperCase().padStart(4, '0')}⟩`;
}

/** A node's message, made safe to show: a node that lies must not send the user anywhere. */
export function withoutLinks(nodeWords: string): string {
  const lines = nodeWords.slice(0, 2000).split(/\r?\n/);
  return lines.map((line) => visible(line).replace(LINK, '[link removed]')).join('\n');
}

/** A text file as any system saves it. Windows tools write UTF-16, with or without a byte order mark, or their own code page. */
export function decodeText(bytes: Uint8Array): string {
  const [first, second] = bytes;
  const encoding =
    first === 0xfe || first === 0 ? 'utf-16be' : first === 0xff || second === 0 ? 'utf-16le' : 'utf-8';
  try {
    return new TextDecoder(encoding, { fatal: encoding === 'utf-8' }).decode(bytes);
  } catch {
    return new TextDecoder('windows-1252').decode(bytes);
  }
}

/** One UTF-16 unit as JSON's `\u0000`. */
export function jsonEscape(unit: string): string {
  return `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
}
