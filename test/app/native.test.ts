import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { arrivalsIn, ownArguments } from '../../app/arguments.ts';
import { compile } from '../../app/code-cache.ts';
import { Log } from '../../app/log.ts';
import { menuBar } from '../../app/menu-bar.ts';
import { placeWindow, saveWindowState } from '../../app/window-state.ts';
import { temporaryFolder } from '../support/wallet.ts';

describe("the program's arguments", () => {
  const isCommand = (name) => name === 'query';

  test.for([
    [
      "Linux's launcher",
      ['latchkey-bin', '--no-sandbox', '--', 'query', '--iid', '1'],
      false,
      ['query', '--iid', '1'],
    ],
    ['macOS', ['Latchkey', '-psn_0_1'], false, []],
    ['Windows', ['Latchkey.exe', '--', 'latchkey:pay?x'], false, ['latchkey:pay?x']],
    ['a request for help', ['Latchkey', '--help'], false, ['--help']],
    ['bare Electron', ['electron', '--inspect=0', '/app', '--no-sandbox', 'a.file'], true, ['a.file']],
  ])("from %s are told from Electron's own", ([, argv, isBare, own]) => {
    expect(ownArguments(argv, isBare)).toEqual(own);
  });

  test('open files, or one link and nothing that follows it, or else go to the command line', () => {
    const path = join(temporaryFolder(), 'request');
    writeFileSync(path, '');
    expect(arrivalsIn([path, '--flag'], isCommand)).toEqual([{ kind: 'path', path }]);
    expect(arrivalsIn(['latchkey:pay?x', path], isCommand)).toEqual([
      { kind: 'link', link: 'latchkey:pay?x' },
    ]);
    expect([['query', path], ['qeury'], ['--help']].map((args) => arrivalsIn(args, isCommand))).toEqual([
      null,
      null,
      null,
    ]);
  });
});

describe('the menu', () => {
  const homeOf = (platform, wanted, isPackaged = true) =>
    menuBar(platform, isPackaged, {})
      .filter(({ submenu = [] }) => submenu.some(({ label, role }) => (label ?? role) === wanted))
      .map(({ label, role }) => label ?? role);

  test.for([
    ['darwin', ['Latchkey', 'Latchkey', 'Latchkey']],
    ['win32', ['help', '&File', '&File']],
    ['linux', ['help', '&File', '&File']],
  ])('on %s has About, Settings and Quit where that system has them', ([platform, homes]) => {
    expect(['About Latchkey', 'Settings…', 'quit'].flatMap((item) => homeOf(platform, item))).toEqual(homes);
  });

  test('opens the sidebar’s nine screens with Ctrl+1 to Ctrl+9', () => {
    const items = menuBar('linux', true, { go: (screen) => screen }, ['Console']).flatMap(
      ({ submenu = [] }) => submenu,
    );
    const opened = [...'123456789'].map((digit) =>
      items.find(({ accelerator }) => accelerator === `CmdOrCtrl+${digit}`).click(),
    );
    expect(opened.join()).toBe(
      'Home,Activity,Approvals,Staking,Contacts,Teams,Connected apps,Access,Settings',
    );
  });

  test('has developer tools only outside a package', () => {
    expect([homeOf('linux', 'toggleDevTools'), homeOf('linux', 'toggleDevTools', false)]).toEqual([
      [],
      ['&View'],
    ]);
  });
});

describe("the window's place", () => {
  const SCREEN = { x: 0, y: 0, width: 1920, height: 1080 };
  const CENTRED = { bounds: { x: 370, y: 150, width: 1180, height: 780 }, maximized: false };
  const place = { bounds: { x: 2000, y: 40, width: 900, height: 700 }, maximized: true };

  test('is recalled only while its screen is there', () => {
    const file = join(temporaryFolder(), 'window.json');
    saveWindowState(file, place);
    expect(placeWindow(file, [SCREEN, { ...SCREEN, x: 1920 }])).toMatchObject(place);
    expect(placeWindow(file, [SCREEN])).toEqual(CENTRED);
  });

  test.for([
    ['at first', null, { x: 50, y: 30, width: 1180, height: 720 }],
    [
      'after a larger screen',
      { x: 200, y: 0, width: 1600, height: 1000 },
      { x: 0, y: 30, width: 1280, height: 720 },
    ],
    [
      'after hanging over the edge',
      { x: 900, y: 500, width: 860, height: 600 },
      { x: 380, y: 150, width: 900, height: 600 },
    ],
  ])('lies inside a small work area %s', ([, last, expected]) => {
    const file = join(temporaryFolder(), 'window.json');
    if (last) saveWindowState(file, { bounds: last, maximized: false });
    expect(placeWindow(file, [{ x: 0, y: 30, width: 1280, height: 720 }]).bounds).toEqual(expected);
  });

  test('of a newer version is neither read nor overwritten', () => {
    const file = join(temporaryFolder(), 'window.json');
    const newer = JSON.stringify({ ...place, version: 2 });
    writeFileSync(file, newer);
    saveWindowState(file, place);
    expect([placeWindow(file, [SCREEN, { ...SCREEN, x: 1920 }]), readFileSync(file, 'utf8')]).toEqual([
      CENTRED,
      newer,
    ]);
  });
});

test('code whose cache V8 rejects is compiled from its source', () => {
  const file = join(temporaryFolder(), 'six.cjs');
  writeFileSync(file, 'return 2 * 3;');
  const script = compile(file, Buffer.from('of another version'));
  expect([script.cachedDataRejected, script.runInThisContext()()]).toEqual([true, 6]);
});

describe('the log', () => {
  test("keeps an error's name and place, and nothing of its message or of any folder", () => {
    const log = new Log(temporaryFolder(), () => 0);
    const error = new TypeError('Word 3 is\n    at abandom (/x/ability.js:1:1)');
    error.stack = `TypeError: ${error.message}\n    at parsePhrase (file:///home/someone/dist/node/main.js:120:9)`;
    log.failure('keys.importPhrase', error);
    expect(log.recent()).toBe(
      '1970-01-01T00:00:00.000Z keys.importPhrase: TypeError < parsePhrase main.js:120',
    );
  });

  test('stays within two files of about 512 KiB, and keeps the latest lines', () => {
    const folder = temporaryFolder();
    const log = new Log(folder, () => 0);
    for (let line = 1; line <= 2000; line++) log.note(`${'x'.repeat(1000)} ${line}`);
    const sizes = readdirSync(folder).map((file) => statSync(join(folder, file)).size);
    expect([sizes.length, Math.max(...sizes) < 514 * 1024]).toEqual([2, true]);
    expect(log.recent()).toMatch(/^\S+ x+ 1801\n.* 2000$/s);
  });
});
