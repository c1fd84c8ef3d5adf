import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { root } from '../../scripts/setup/run.js';

/** Runs the script on a project of these files. */
function check(files) {
  const project = mkdtempSync(join(tmpdir(), 'latchkey-imports-'));
  onTestFinished(() => rmSync(project, { recursive: true }));
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(project, path)), { recursive: true });
    writeFileSync(join(project, path), text);
  }
  const script = join(root, 'scripts/check-imports.js');
  const { status, stderr } = spawnSync(process.env.LATCHKEY_PLAIN_NODE, [script, project], {
    encoding: 'utf8',
  });
  return { status, stderr };
}

test('imports that point down pass, and so does text that only looks like an import', () => {
  const files = {
    'app/main.ts': "import 'electron'; import '../main/sandbox/a.ts'; import '../main/store/a.ts';",
    'main/wallet/a.ts': "import 'node:fs'; import '../bounded.ts'; import '../../shared/a.ts';",
    'renderer/home/a.tsx': "import 'react'; import '../ui/a.tsx'; import './b.ts';",
    'renderer/ui/a.tsx': "// import '../home/a.tsx';\nexport const A = () => <p>import('electron')</p>;",
  };
  expect(check(files)).toEqual({ status: 0, stderr: '' });
});

test('a circle of a type import, a dynamic import and a re-export fails, and is printed with them', () => {
  const { status, stderr } = check({
    'renderer/home/a.ts': "import type { B } from '../loose.ts';",
    'renderer/loose.ts': "\nexport const load = () => import('./ui/deep/c.ts');",
    'renderer/ui/other.ts': "export * from '../home/b.ts';",
  });
  expect(status).toBe(1);
  expect(stderr).toBe(`A circle in renderer: home → loose.ts → ui → home
  ./renderer/home/a.ts:1 imports ./renderer/loose.ts
  ./renderer/loose.ts:2 imports ./renderer/ui/deep/c.ts
  ./renderer/ui/other.ts:1 imports ./renderer/home/b.ts

The rules are in scripts/check-imports.js.
`);
});

test('each import that points up or sideways fails', () => {
  const refused = [
    ['app/a.ts', "import '../renderer/a.ts';", 'app may not import renderer'],
    ['app/provider/a.ts', "import '../cli/a.ts';", 'app/provider may not import app'],
    ['app/provider/b.ts', "import 'fs';", 'app/provider may not import node'],
    ['main/bridge/a.ts', "import 'electron/main';", 'main/bridge may not import electron'],
    ['main/sandbox/a.ts', "export { a } from '../tokens/a.ts';", 'main/sandbox may not import main/tokens'],
    ['main/signing/a.ts', "type A = import('../wallet/a.ts').A;", 'main/signing may not import main/wallet'],
    ['main/vault/a.ts', "import '../store/a.ts';", 'main/vault may not import main/store'],
    ['main/wallet/a.ts', "import '../sandbox/a.ts';", 'main/wallet may not import main/sandbox'],
    ['renderer/a.ts', "import '../main/bounded.ts';", 'renderer may not import main'],
    ['renderer/b.ts', "import 'node:sqlite';", 'renderer may not import node'],
    ['shared/a.ts', "import 'node:crypto';", 'shared may not import node'],
  ];
  const { status, stderr } = check(Object.fromEntries(refused));
  expect(status).toBe(1);
  expect(stderr.match(/^.* may not import .*(?=:$)/gm)).toEqual(refused.map(([, , problem]) => problem));
});
