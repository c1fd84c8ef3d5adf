/** Undefined if it is not JSON. The parser's own message is dropped: it quotes the text, which may be a secret. */
export function fromJsonText(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
