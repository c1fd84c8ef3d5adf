import { expect, test } from 'vitest';
import { mountName, mountPathOf, mountPrefix } from '../../shared/mount.ts';

const USER = { context: 'a.b.c', name: 'user' };

test.each([
  ['foo.bar.user', 'foo.bar.user'],
  ['.d.user', 'a.b.c.d.user'],
  ['^.user', 'a.b.user'],
  ['^^.x.user', 'a.x.user'],
  ['foo.', 'foo.user'],
  ['foo', 'foo'],
  ['.d.', 'a.b.c.d.user'],
  ['^.', 'a.b.user'],
  ['^^^.x', 'x'],
])('%s on user in a.b.c is %s', (path, mount) => {
  expect(mountName(path, USER)).toBe(mount);
});

test.each([
  ['^^^^.x', /above the top/],
  ...['', '^', '^^'].map((path) => [path, /names nothing/]),
  ...['.', '..', '..a', 'a..', 'a..b', '^..', '^a', '^.^.a', 'a.^', 'a b', '1a'].map((path) => [
    path,
    /single dots/,
  ]),
])('“%s” is no mount name', (path, fault) => {
  expect(() => mountName(path, USER)).toThrow(fault);
});

test('a module or a namespace may be mounted at the top, or above its context', () => {
  expect(['', '^', '^^^'].map((path) => mountPrefix(path, USER))).toEqual(['', 'a.b', '']);
});

test('a trailing dot needs a name to add', () => {
  expect(() => mountName('foo.', mountPathOf(''))).toThrow(/no name/);
});

test('a relative name starts from the place of another', () => {
  expect(mountName('^.transfer', mountPathOf('ft4.admin.mint'))).toBe('ft4.transfer');
  expect(mountName('.tock', mountPathOf('tick'))).toBe('tock');
});
