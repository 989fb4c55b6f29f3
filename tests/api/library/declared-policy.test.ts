import { expect, test } from 'vitest';
import { resourcePermissions } from '../../../src/index.js';
import { startServer } from '../../support/server.js';

const ROLE = 'query ($code: String!) { role(code: $code) { name grants maxUsers isSystem } }';
const permissions = resourcePermissions('book');

test('roles in code merge with the built-in ones, and follow later changes in code', async () => {
  const first = await startServer({
    permissions,
    roles: [
      { code: 'user', permissions: ['book.list'] },
      { code: 'admin', permissions: ['book.*'] },
      { code: 'clerk', name: 'Clerk', permissions: ['book.read', 'book.delete'], maxUsers: 2 },
      { code: 'courier', permissions: ['book.read'] },
    ],
  });
  const root = await first.signinRoot();
  const role = (caller, code: string) => caller.ok(ROLE, { code });
  expect((await root.ok('{ permissions(search: "book") { nodes { code name } } }')).nodes).toEqual([
    { code: 'book.create', name: 'Create book' },
    { code: 'book.delete', name: 'Delete book' },
    { code: 'book.list', name: 'List book' },
    { code: 'book.read', name: 'Read book' },
    { code: 'book.update', name: 'Update book' },
  ]);
  expect((await role(root, 'user')).grants).toEqual(['book.list', 'users.read.self', 'users.write.self']);
  expect((await role(root, 'admin')).grants).toEqual(expect.arrayContaining(['book.*', 'users.*']));
  expect(await root.outcome('mutation { deleteRole(code: "clerk") }')).toBe('PROTECTED');
  const clerk = await root.newUser({ roles: ['clerk'] });
  expect(await clerk.can('book.delete')).toBe(true);
  await root.ok('mutation { grantPermissions(role: "user", permissions: ["files.upload"]) { code } }');
  await first.stop();

  const second = await startServer({
    installation: first.installation,
    permissions: permissions.filter(({ code }) => code !== 'book.list'),
    roles: [{ code: 'clerk', name: 'Librarian', permissions: ['book.read', 'book.update'] }],
  });
  const [rootNow, clerkNow] = [root, clerk].map(({ token }) => second.anonymous.as(token));
  expect([await clerkNow.can('book.delete'), await clerkNow.can('book.update')]).toEqual([false, true]);
  expect(await role(rootNow, 'clerk')).toMatchObject({ name: 'Librarian', maxUsers: null, isSystem: true });
  expect(await role(rootNow, 'courier')).toMatchObject({ grants: [], isSystem: false });
  expect((await role(rootNow, 'user')).grants).toEqual([
    'files.upload',
    'users.read.self',
    'users.write.self',
  ]);
  expect((await role(rootNow, 'admin')).grants).not.toContain('book.*');
  expect(await rootNow.ok('mutation { deletePermission(code: "book.list") }')).toBe(true);
});

test('a wrong definition stops the start by name, and changes nothing', async () => {
  const running = await startServer();
  for (const [more, message] of [
    [{ roles: [{ code: 'clerk', permissions: ['book.raed'] }] }, /book\.raed.*book\.read/s],
    [{ roles: [{ code: 'clerk', inherits: ['nobody'] }] }, /nobody/],
    [{ roles: [{ code: 'clerk', permisions: [] }] }, /"clerk".*permisions/s],
    [{ roles: [{ code: 'super-admin', name: 'Boss' }] }, /super-admin is fixed/],
    [{ permissions: resourcePermissions('Book') }, /"Book\.create"/],
    [{ settings: { token: { accesTtl: '5m' } } }, /token\.accesTtl/],
  ] as const)
    await expect(startServer({ installation: running.installation, permissions, ...more })).rejects.toThrow(
      message,
    );
  const root = await running.signinRoot();
  expect(await root.ok('{ permissions(search: "book") { totalCount } }')).toEqual({ totalCount: 0 });
});
