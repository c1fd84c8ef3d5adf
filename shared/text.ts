const INVISIBLE = /[\p{Cc}\p{Cf}\p{Zl}\p{Zp}\p{Cs}\p{Default_Ignorable_Code_Point}]/gu;
const LINK =
  /\b(?:[a-z][a-z0-9+.-]{0,30}:\/\/|www\.)\S+|\b[a-z0-9-]{1,63}\.(?:com|org|net|io|app|xyz|co|me|info)\b\S*/gi;

/** Text from a chain or a dapp, with control and direction characters spelled out. */
export function visible(text: string): string {
  return text.replace(INVISIBLE, (character) => {
    const code = character.codePointAt(0) ?? 0;
    return `⟨U+${code.toString(16).toUpperCase().padStart(4, '0')}⟩`;
  });
}

/** A node's message, made safe to show: a node that lies must not send the user anywhere. */
export function withoutLinks(nodeWords: string): string {
  const lines = nodeWords.slice(0, 2000).split(/\r?\n/);
  return lines.map((line) => visible(line).replace(LINK, '[link removed]')).join('\n');
}

/** A text file as any system saves it. Windows tools write UTF-16, with or without a byte order mark. */
export function decodeText(bytes: Uint8Array): string {
  const [first, second] = bytes;
  const encoding =
    first === 0xfe || first === 0 ? 'utf-16be' : first === 0xff || second === 0 ? 'utf-16le' : 'utf-8';
  return new TextDecoder(encoding).decode(bytes);
}
