import { expect, test } from 'vitest';
import { visible, visibleLines, withoutLinks } from '../../shared/text.ts';
import { FT4_FOLDERS, refusalsIn } from '../support/recorded-chain.ts';

test.each([
  ['a change of direction', 'CHR\u202Egnivas', 'CHR⟨U+202E⟩gnivas'],
  ['a line break', 'to Bob\nand', 'to Bob⟨U+000A⟩and'],
  ['a line separator', 'a\u2028b', 'a⟨U+2028⟩b'],
  ["a terminal's escape", '\x1B[2J', '⟨U+001B⟩[2J'],
  ['a space of no width', 'C\u200BHR', 'C⟨U+200B⟩HR'],
  ['a letter that shows nothing', 'CHR\u3164', 'CHR⟨U+3164⟩'],
  ['a tag character', 'CHR\u{E0041}', 'CHR⟨U+E0041⟩'],
  ['half a surrogate pair', 'a\uD800', 'a⟨U+D800⟩'],
])('%s is spelled out', (_, text, shown) => {
  expect(visible(text)).toBe(shown);
});

test('lines keep their breaks and tabs, but no carriage return that would overwrite one', () => {
  expect(visibleLines('a\tb\r\nc\rd')).toBe('a\tb\r\nc⟨U+000D⟩d');
});

test('text in any script stays as it is', () => {
  const text = 'Blåbär 代币 עברית 🔑 <b>&amp;';
  expect(visible(text)).toBe(text);
});

test.each([
  'https://wallet.example/claim?id=1',
  'HTTP://WALLET.EXAMPLE',
  'web+wallet://claim',
  'www.wallet.example',
  'example.com',
  'help.wallet.example.org/fix',
  'wallet.example/fix',
  'wallet-example.finance',
  'example.co.uk',
  'пример.рф',
  'support@example.net',
  '192.0.2.7:8080/fix',
])("the link %s is taken out of a node's words", (link) => {
  expect(withoutLinks(`Go to ${link} to fix it`)).toBe('Go to [link removed] to fix it');
});

test("what real nodes have said, and Rell's dotted names, stay whole", () => {
  const said = [...FT4_FOLDERS, 'rest'].flatMap(refusalsIn).map(({ words }) => words);
  expect(said.length).toBeGreaterThan(300);
  for (const words of [...said, 'account.id is 1.5 in lib.app.main']) expect(withoutLinks(words)).toBe(words);
});

test("a node's words keep their lines, and are cut at 2,000 characters", () => {
  expect(withoutLinks('one\r\ntwo\u202E')).toBe('one\ntwo⟨U+202E⟩');
  expect(withoutLinks('a'.repeat(1_000_000))).toHaveLength(2000);
});
