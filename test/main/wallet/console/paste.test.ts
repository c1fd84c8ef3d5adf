import { expect, test } from 'vitest';
import { paste } from '../../../../main/wallet/console/paste.ts';
import { splitCommands } from '../../../../main/wallet/console/shell-words.ts';
import { decodeText } from '../../../../shared/text.ts';
import { SAVED_AS } from '../../../support/saved-text.ts';
import { recordedAnswer, structureFrom } from '../../../support/structures.ts';

const chainRid = '11'.repeat(32);
const [probe, ft4] = await Promise.all(
  ['probe', 'ft4-1.1.0'].map((dapp) => structureFrom(recordedAnswer(dapp))),
);

function pasted(line, structure = probe, from = '') {
  const { calls, ...rest } = paste(line, { chainRid, structure, from });
  return { ...rest, calls, mount: calls[0].mount, entries: Object.fromEntries(calls[0].entries) };
}

test.each([
  [
    String.raw`a\ b "c \"d\" \\ \n" 'e \' f"g"'h' x\"AB\" ''`,
    ['a b', 'c "d" \\ \\n', 'e \\', 'fgh', 'x"AB"', ''],
  ],
  ['a \\\n  b\\\nc "d\\\ne" \'f\\\ng\' h#i # comment', ['a', 'bc', 'de', 'f\\\ng', 'h#i']],
])('%j is split as a POSIX shell splits it', (line, words) => {
  expect(splitCommands(line)[0].map(({ text }) => text)).toEqual(words);
});

test.each(['\\\n', '\\ \r\n', '^\r\n', '`\n'])('a registration continued with %j fills its form', (more) => {
  const line = `$ chr tx ft4.admin.register_account ${more} '[0, [["A","T"], x"03AB"], null]' ${more} --await --secret admin.keypair\n`;
  expect(pasted(line, ft4)).toMatchObject({
    mount: 'ft4.admin.register_account',
    entries: { auth_descriptor: ['S', ['["A", "T"]', 'x"03AB"'], 'null'] },
    auth: null,
    ignored: [expect.stringMatching(/^--await: /), expect.stringMatching(/^--secret: no key file is read/)],
  });
});

test.each([
  '$ chr tx set_note \\\n> a \\\n> "b\n> c"',
  'chr tx set_note `\r\n>> a "b\r\n>> c"',
  "chr tx set_note a 'b\nquote> c'",
])("the shell's prompts in %j are left out, and that is said", (line) => {
  expect(pasted(line)).toMatchObject({
    entries: { name: 'a', value: 'b\nc' },
    ignored: [expect.stringMatching(/^The shell's prompt/)],
  });
});

test('a redirection on a line of its own is no prompt', () => {
  expect(pasted('chr tx set_note a \\\n> out.txt').entries).toEqual({ name: 'a' });
});

test("a word is read by its parameter's type", () => {
  expect(pasted(`chr tx typed -1 2L 007 x"0012" true green '[1, 2, "a b"]'`).entries).toEqual({
    i: '-1',
    b: '2',
    t: '007',
    bytes: '0012',
    flag: 'true',
    c: 'green',
    p: ['1', '2', 'a b'],
  });
  expect(pasted(String.raw`chr tx set_note \"quoted\" "two words"`).entries).toEqual({
    name: 'quoted',
    value: 'two words',
  });
  expect(['word', '[1,', '0012'].map((word) => pasted(`chr tx any_gtv ${word}`).entries.value)).toEqual([
    '"word"',
    '[1,',
    '12',
  ]);
  expect(pasted('chr tx signed_by 0012').entries).toEqual({ pubkey: '0012' });
  expect(pasted('chr tx signed_by <your key>').entries).toEqual({ pubkey: '<your key>' });
});

test("a query's arguments come by name or as one dict", () => {
  expect(pasted('chr query -f json get_note -- name=a=b').entries).toEqual({ name: 'a=b' });
  expect(pasted(`chr query echo_nullable '["value": null]'`).entries).toEqual({ value: null });
  expect(pasted('chr query rell.get_module_args modules=[]').entries).toEqual({
    arguments: [['modules', '[]']],
  });
});

test('the FT4 options choose the account, or add the registration', () => {
  expect(pasted('chr tx --ft-auth tick', ft4).auth).toEqual({ account: null });
  expect(pasted('chr tx tick --ft-auth --ft-account-id=0a', ft4).auth).toEqual({ account: '0A' });
  expect(pasted('chr tx ft4.ras_open --ft-register-account', ft4).calls.map(({ mount }) => mount)).toEqual([
    'ft4.ras_open',
    'ft4.register_account',
  ]);
});

test('a relative name starts from the call that is open', () => {
  expect(pasted('chr tx ^.burn', ft4, 'ft4.admin.mint').mount).toBe('ft4.burn');
});

test.each([
  [`chr tx slow 1 -brid ${chainRid}`, []],
  [`chr tx slow 1 -brid ${'22'.repeat(32)}`, [/another chain/i]],
  ['chr tx slow 1 2', [/^Argument 2: slow has no such parameter/]],
  ['chr query hello who=me', [/^who: hello has no such parameter/]],
  ['chr tx --cid 1 --api-url=http://127.0.0.1 slow 1', [/^--cid, --api-url: the chain is the one chosen/]],
  ['chr tx --evm-auth 0xAB slow 1', [/^The address of --evm-auth/]],
  ['chr tx slow 1 --novel', [/^--novel: the wallet does not know it/]],
  ['chr tx fail "$(id)"', [/^Shell variables and commands/]],
  ["chr tx fail '$5'", []],
  ['chr query hello < /dev/null', [/before or after/]],
  ['cd app && chr query hello 2>&1 | jq .', [/before or after/]],
  ['PRIVKEY=0101 ./bin/chr query hello', [/^What stands before or after this one chr command\.$/]],
])('%s is told what was ignored', (line, notes) => {
  expect(pasted(line).ignored).toEqual(notes.map((note) => expect.stringMatching(note)));
});

test.each([
  ['chr node start', /no command that begins/],
  ['chr tx --await', /names no operation/],
  ["chr tx fail 'open", /quote at character 13 is never closed/],
  ['chr query get_note alice', /name=value, and argument 1 is not/],
  ['chr tx fail $(date', /bracket at character 13 is never closed/],
  [`chr tx fail ${'$('.repeat(100)}`, /too deep/],
  ['chr tx --iccf-tx AB --iccf-arg-pos $N slow 1', /--iccf-arg-pos decides/],
  ['chr tx a..b', /not a mount name/],
])('%s is refused', (line, fault) => {
  expect(() => pasted(line)).toThrow(fault);
});

const POEM = { name: 'poem' };
const NOT_RUN = /^Shell variables and commands in the arguments: nothing was run/;
const AROUND = /before or after/;

test.each([
  [String.raw`chr tx set_note poem $'roses\nviolets'`, { ...POEM, value: 'roses\nviolets' }, []],
  [
    String.raw`chr tx set_note $'it\'s' $'\t\x41\101\u00e5\xc3\xa5\\\q$HOME'`,
    { name: "it's", value: '\tAAåå\\\\q$HOME' },
    [],
  ],
  ['chr tx set_note $"a b" ‘c d’', { name: 'a b', value: 'c d' }, []],
  ['NOTE=$(chr query get_note name=poem)', POEM, [AROUND]],
  ['NOTE="$(chr query get_note name=poem)"', POEM, [AROUND]],
  ['export N="$( chr query get_note "name=a (b)" | tr -d \'"\' )"', { name: 'a (b)' }, [AROUND]],
  ['NOTE=`chr query get_note name=poem`', POEM, [AROUND]],
  ['echo "It is $(echo $(chr query get_note name=poem))."', POEM, [AROUND]],
  ['$note = (chr query get_note name=poem)', POEM, [AROUND]],
  [String.raw`C:\tools\chr.bat query get_note name=poem`, POEM, []],
  ['chr tx set_note $(date -u +%F) closed', { name: '$(date -u +%F)', value: 'closed' }, [NOT_RUN]],
  ['chr tx set_note `date -u +%F` $((1 + 2))', { name: '`date -u +%F`', value: '$((1 + 2))' }, [NOT_RUN]],
  [
    `chr tx set_note "$(cat "a b" | head -1)" \${X:-a b}`,
    { name: '$(cat "a b" | head -1)', value: `\${X:-a b}` },
    [NOT_RUN],
  ],
  ['chr tx set_note $(chr query hello) %TEXT%', { name: '$(chr query hello)', value: '%TEXT%' }, [NOT_RUN]],
  ['chr tx set_note a(1) 100%', { name: 'a(1)', value: '100%' }, []],
  ['chr query -brid $MY_CHAIN get_note name=poem', POEM, [/was not compared/]],
  ['chr query --blockchain-rid="$(cat rid.txt)" get_note name=poem', POEM, [/was not compared/]],
  ['chr query -brid <your BRID> get_note name=poem', POEM, [/was not compared/]],
  [`chr query -brid 0x${chainRid} get_note name=poem`, POEM, []],
  ['chr tx signed_by 0x03AB', { pubkey: '0x03AB' }, []],
])('%s fills its form, however the line was saved', (line, entries, notes) => {
  const expected = { entries, ignored: notes.map((note) => expect.stringMatching(note)) };
  // Windows-1252 has these quotes where Latin-1 has none.
  for (const [, save] of /[‘’]/.test(line) ? SAVED_AS.slice(0, 5) : SAVED_AS) {
    const { entries, ignored } = pasted(decodeText(save(line)));
    expect({ entries, ignored }).toEqual(expected);
  }
});

test('--iccf-tx takes the place of an argument, which is left for the user to fill in', () => {
  const open = { literal: '[the transaction of --iccf-tx]' };
  const line = 'chr tx --iccf-source $FROM --iccf-tx $PROVEN ft4.crosschain.complete_transfer 2';
  const { entries, ignored } = pasted(line, ft4);
  expect(Object.values(entries)).toEqual([open, '2']);
  expect(entries.op_index).toBe('2');
  expect(ignored[0]).toMatch(/^--iccf-tx: chr makes that transaction argument 1/);
  expect(pasted('chr tx --iccf-tx AB --iccf-arg-pos 1 unlisted 5 6').entries.arguments).toEqual([
    '5',
    open.literal,
    '6',
  ]);
});

test('a list of bytes is taken as plain hex', () => {
  const { entries } = pasted('chr tx ft4.delete_auth_descriptors_for_signer 0012', ft4);
  expect(Object.values(entries)).toEqual(['0012']);
  expect(pasted(`chr tx ft4.evm_signatures '[0012, x0A, 0xFF]' []`, ft4).entries.signers).toEqual([
    '0012',
    '0A',
    '0xFF',
  ]);
});

test('an account in a variable is left for the user to choose', () => {
  expect(pasted('chr tx tick --ft-auth --ft-account-id $ME', ft4)).toMatchObject({
    auth: { account: null },
    ignored: [expect.stringMatching(/Choose the account/)],
  });
});
