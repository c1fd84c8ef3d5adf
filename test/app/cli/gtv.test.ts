import { expect, test } from 'vitest';
import { latchkey, prints } from '../../support/command.ts';
import { recording } from '../../support/recordings.ts';

const gtv = (args, input) => latchkey(['gtv', ...args], { input });
const lines = (items) => items.map((item) => `${item}\n`).join('');

test.each([
  [['encode', '["a": 1]'], 'A40C300A30080C0161A303020101'],
  [['encode', '-129'], 'A3040202FF7F'],
  [['decode', '0xa6 03 02 01 05'], '5L'],
  [['decode', 'x"A1030401AB"'], 'x"AB"'],
  [['hash', '--merkle', '1', '[[1]]'], '67BB8D38054DB41A4B401F5971FF7560E48A730693E46371191ECEA9D7BD1E32'],
  [['decode', '--json', 'A603020105'], '"5"'],
  [['decode', '--json', 'A2050C03E280AE'], '"\\u202e"'],
  [['hash', '[[1]]', '--merkle=2'], '082E13545DD8A1D4003143D17F781C9346BC500800592CD9B2D5D39DEDF05415'],
])('%j prints %s', async (args, result) => {
  expect(await gtv(args)).toEqual(prints(`${result}\n`));
});

test("a real node's vectors pass through decode, encode and hash, one a line", async () => {
  const vectors = recording('gtv-vectors');
  const column = (name) => lines(vectors.map((vector) => vector[name].toUpperCase()));
  const { out: literals } = await gtv(['decode'], column('derHex'));
  expect(await gtv(['encode'], literals)).toEqual(prints(column('derHex')));
  expect(await gtv(['hash', '--merkle', '1'], literals)).toEqual(prints(column('hashV1')));
  expect(await gtv(['hash', '--merkle', '2', '-'], literals)).toEqual(prints(column('hashV2')));
});

test('a byte order mark, CRLF, blank lines and a missing last line break change nothing', async () => {
  expect(await gtv(['encode'], '\uFEFF1\r\n\r\n  "a" \r\nnull')).toEqual(
    prints(lines(['A303020101', 'A2030C0161', 'A0020500'])),
  );
  expect(await gtv(['decode'], '\uFEFFA303020101\r\n \r\nA0020500')).toEqual(prints('1\nnull\n'));
});

test('a line may be longer than a pipe holds', async () => {
  const text = `"${'å😀'.repeat(100_000)}"\n`;
  expect(await gtv(['decode'], (await gtv(['encode'], text)).out)).toEqual(prints(text));
});

test('a bad line is named and ends the run, after the results before it', async () => {
  expect(await gtv(['encode'], '1\n\n1.5\n2\n')).toEqual({
    code: 1,
    out: 'A303020101\n',
    err: expect.stringMatching(/^latchkey: line 3: .*no fractions.*\n$/),
  });
});

test.each(['latin1', 'utf16le'])('input in %s is refused, not misread', async (encoding) => {
  const result = await gtv(['encode'], Buffer.from('"å"\n', encoding));
  expect(result).toEqual({ code: 1, out: '', err: expect.stringContaining('Save the input as UTF-8') });
});

test.each([
  [['encode', 'Alice'], 1, 'text needs quotes'],
  [['decode', 'A30'], 1, 'an odd number'],
  [['decode', 'A30402020001'], 1, 'not in its shortest form'],
  [[], 2, 'encode, decode or hash'],
  [['hash', '1'], 2, '--merkle 1 or --merkle 2'],
  [['hash', '--merkle', '3', '1'], 2, '--merkle 1 or --merkle 2'],
  [['encode', '--merkle', '1', '1'], 2, 'Only "gtv hash"'],
  [['encode', '[1,', '2]'], 2, 'Give one value'],
  [['encode', '--fast'], 2, "Unknown option '--fast'"],
])('%j exits with %i: %s', async (args, code, cause) => {
  expect(await gtv(args)).toEqual({ code, out: '', err: expect.stringContaining(cause) });
});
