/** A text file as Windows and editors save it. */
export const SAVED_AS = Object.entries({
  'UTF-8': (text) => Buffer.from(text),
  'UTF-8 with a mark and CRLF': (text) => Buffer.from(`\uFEFF${text}\n`.replaceAll('\n', '\r\n')),
  'UTF-8 with CR': (text) => Buffer.from(`${text}\n`.replaceAll('\n', '\r')),
  'UTF-16, as PowerShell writes': (text) => Buffer.from(`\uFEFF${text}\r\n`, 'utf16le'),
  'big-endian UTF-16': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16(),
  'Windows-1252': (text) => Buffer.from(text, 'latin1'),
  'padded with blank lines and spaces': (text) => Buffer.from(`\n\n  ${text} \t\n\n`),
  'a capture of a terminal': (text) => Buffer.from(`\x1B[32m${text}\x1B[0m\n`),
  'a Markdown block': (text) => Buffer.from(`\`\`\`\n${text}\n\`\`\`\n`),
  'ending in Ctrl+Z': (text) => Buffer.from(`${text}\r\n\x1A`),
});
