import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { latchkey, prints, ROOT } from '../../support/command.ts';

const read = (file) => readFileSync(join(ROOT, file), 'utf8');

test('every command in the help has a help of its own, and a section in the docs', async () => {
  const { code, out } = await latchkey(['--help']);
  const commands = [...out.matchAll(/^ {2}([a-z]+) {2,}/gm)].map(([, name]) => name);
  expect(code).toBe(0);
  expect(commands).toEqual(expect.arrayContaining(['gtv', 'query']));
  for (const name of commands) {
    expect(await latchkey([name, '--help'])).toEqual(
      prints(expect.stringMatching(new RegExp(`^Usage: latchkey ${name}.*--json`, 's'))),
    );
    expect(read('app/packaging/launcher.sh')).toMatch(new RegExp(`  ${name} \\||\\| ${name}\\b`));
    expect(read('docs/reference/command-line.md')).toContain(`\n## ${name}\n`);
  }
});

test.each([['help gtv'], ['gtv hash -h']])('"%s" shows the help too', async (line) => {
  expect(await latchkey(line.split(' '))).toEqual(prints(expect.stringMatching(/^Usage: latchkey gtv/)));
});

test("--version prints the package's version", async () => {
  expect(await latchkey(['--version'])).toEqual(prints(`${JSON.parse(read('package.json')).version}\n`));
});

test('an unknown command is wrong usage', async () => {
  expect(await latchkey(['constructor'])).toEqual({
    code: 2,
    out: '',
    err: 'latchkey: There is no command "constructor".\nSee "latchkey --help".\n',
  });
});

test('with no command and no Electron, it says how to get one', async () => {
  const result = await latchkey([], { env: { LATCHKEY_ELECTRON: join(ROOT, 'no-such-program') } });
  expect(result).toEqual({ code: 1, out: '', err: expect.stringContaining('Electron cannot be started') });
});
