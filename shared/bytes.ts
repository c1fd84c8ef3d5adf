import { LatchkeyError } from './errors.ts';

export class InvalidHexError extends LatchkeyError {
  override name = 'InvalidHexError';
}

const DIGITS = new TextEncoder().encode('0123456789ABCDEF');
const ascii = new TextDecoder();

/** Upper case, as nodes write it. */
export function toHex(bytes: Uint8Array): string {
  const codes = new Uint8Array(2 * bytes.length);
  let at = 0;
  for (const byte of bytes) {
    codes[at++] = DIGITS[byte >> 4] ?? 0;
    codes[at++] = DIGITS[byte & 0xf] ?? 0;
  }
  return ascii.decode(codes);
}

/** Reads bare hex in either case. Its errors never quote the text, which may be a secret. */
export function fromHex(hex: string): Uint8Array {
  const stray = hex.search(/[^0-9a-f]/i);
  if (stray !== -1) {
    throw new InvalidHexError(`Character ${stray + 1} is not a hex digit: only 0-9 and A-F may occur.`);
  }
  if (hex.length % 2 !== 0) {
    throw new InvalidHexError(`There are ${hex.length} hex digits, an odd number: one is missing or extra.`);
  }
  const digit = (index: number) => {
    const code = hex.charCodeAt(index);
    return (code & 0xf) + (code >> 6) * 9;
  };
  const bytes = new Uint8Array(hex.length / 2);
  for (let i = 0; i < bytes.length; i++) bytes[i] = digit(2 * i) * 16 + digit(2 * i + 1);
  return bytes;
}

/** Reads hex as people paste it: after `0x`, inside `x"…"` or quotes, with spaces and line breaks. */
export function fromTypedHex(text: string): Uint8Array {
  const compact = text.replace(/[\s\p{Cf}]/gu, '');
  const unquoted = /^x?["'“”‘’](.*)["'“”‘’]$/i.exec(compact)?.[1] ?? compact;
  return fromHex(unquoted.replace(/^0x/i, ''));
}

export function equalBytes(a: Uint8Array, b: Uint8Array): boolean {
  return a.length === b.length && a.every((byte, i) => byte === b[i]);
}

export function sizeInWords(bytes: number): string {
  if (bytes < 1024) return `${bytes} ${bytes === 1 ? 'byte' : 'bytes'}`;
  const [amount, unit] = bytes < 2 ** 20 ? [bytes / 1024, 'KiB'] : [bytes / 2 ** 20, 'MiB'];
  return `${Number(amount.toFixed(1))} ${unit}`;
}
