import { expect, test } from 'vitest';
import { unique } from '../../support/client.js';
import {
  codes,
  CREATE_ROLE,
  DELETE_ROLE,
  EXPLAIN,
  GET_ROLE,
  GET_USER,
  GRANT,
  REVOKE,
  SET_GRANTS,
  UPDATE_ROLE,
} from '../../support/operations.js';
import { sharedServer, startServer } from '../../support/server.js';

const server = sharedServer();
const update = (code: string, input: object) => server.root.send(UPDATE_ROLE, { code, input });
const grantsOf = async (code: string) => (await server.root.ok(GET_ROLE, { code })).grants;

test('the built-in roles are as documented', async () => {
  const role = (code: string) =>
    server.root.ok(
      'query ($code: String!) { role(code: $code) { grants inherits { code } isSystem isDefault } }',
      { code },
    );
  expect(await role('super-admin')).toEqual({
    grants: ['*'],
    inherits: [],
    isSystem: true,
    isDefault: false,
  });
  expect(await role('admin')).toEqual({
    grants: ['audit.read', 'files.*', 'mail.read', 'rbac.*', 'users.*'],
    inherits: [{ code: 'user' }],
    isSystem: true,
    isDefault: false,
  });
  expect(await role('user')).toEqual({
    grants: ['users.read.self', 'users.write.self'],
    inherits: [],
    isSystem: false,
    isDefault: true,
  });
});

test('system roles cannot be changed, and no built-in one deleted', async () => {
  for (const code of ['super-admin', 'admin']) {
    expect(await server.root.outcome(UPDATE_ROLE, { code, input: { name: 'Other' } })).toBe('PROTECTED');
    expect(await server.root.outcome(SET_GRANTS, { role: code, permissions: [] })).toBe('PROTECTED');
  }
  for (const code of ['super-admin', 'admin', 'user'])
    expect(await server.root.outcome(DELETE_ROLE, { code, force: true })).toBe('PROTECTED');
});

test('edits of the role user, and a new default role, survive a restart', async () => {
  const first = await startServer();
  const root = await first.signinRoot();
  await root.ok(SET_GRANTS, { role: 'user', permissions: ['users.read.self', 'files.upload'] });
  await root.newRole([], { code: 'member', isDefault: true });
  await first.stop();
  const user = await (await (await startServer({ installation: first.installation })).signinRoot()).newUser();
  const { roles, permissions } = await user.ok('{ me { roles { code } permissions { code } } }');
  expect([codes(roles), codes(permissions)]).toEqual([
    ['member', 'user'],
    ['files.upload', 'users.read.self'],
  ]);
});

test('in an update a field left out is kept, and null clears one', async () => {
  const code = await server.root.newRole([], { description: 'Old', maxUsers: 5, inherits: ['user'] });
  await update(code, { name: 'New', maxUsers: null });
  expect(await server.root.ok(GET_ROLE, { code })).toMatchObject({
    name: 'New',
    description: 'Old',
    maxUsers: null,
    inherits: [{ code: 'user' }],
  });
  expect((await update(code, { name: null })).errors[0].extensions.fields).toEqual({
    name: 'Must not be null.',
  });
});

test.each([
  [{ code: 'Team Lead' }, 'code'],
  [{ name: ' ' }, 'name'],
  [{ maxUsers: -1 }, 'maxUsers'],
  [{ isDefault: true, maxUsers: 3 }, 'maxUsers'],
  [{ inherits: ['nothing'] }, 'inherits'],
  [{ permissions: ['user.*'] }, 'permissions'],
  [{ permissions: ['users.*.self'] }, 'permissions'],
])('a role with %j is refused', async (input, field) => {
  const { fields } = await server.root.error(CREATE_ROLE, {
    input: { code: unique('role'), name: 'A role', ...input },
  });
  expect(Object.keys(fields)).toEqual([field]);
});

test('a code is taken once', async () => {
  expect(await server.root.outcome(CREATE_ROLE, { input: { code: 'user', name: 'Again' } })).toBe(
    'ALREADY_EXISTS',
  );
});

test('grants are added, taken and replaced; one unknown code changes nothing, and gets a hint', async () => {
  const role = await server.root.newRole(['audit.read']);
  await server.root.ok(GRANT, { role, permissions: ['mail.read', 'files.*', 'mail.read'] });
  await server.root.ok(REVOKE, { role, permissions: ['audit.read'] });
  expect(
    (await server.root.error(SET_GRANTS, { role, permissions: ['rbac.read', 'users.raed'] })).message,
  ).toMatch(/Did you mean "users.read"/);
  expect(await grantsOf(role)).toEqual(['files.*', 'mail.read']);
  await server.root.ok(SET_GRANTS, { role, permissions: ['rbac.read'] });
  expect(await grantsOf(role)).toEqual(['rbac.read']);
});

test('revoking a code that a wildcard would still grant is refused, not pretended', async () => {
  const role = await server.root.newRole(['files.*']);
  expect((await server.root.error(REVOKE, { role, permissions: ['files.read'] })).message).toMatch(
    /would stay/,
  );
});

test('inheritance is followed, explained, and cut by an inactive role', async () => {
  const base = await server.root.newRole(['files.*']);
  const middle = await server.root.newRole([], { inherits: [base] });
  const top = await server.root.newRole(['files.read'], { inherits: [middle] });
  const user = await server.root.newUser({ roles: [top] });
  expect(codes((await user.ok('{ me { permissions { code } } }')).permissions)).toEqual([
    'files.delete',
    'files.read',
    'files.upload',
  ]);
  expect((await user.ok(EXPLAIN, { permission: 'files.read' })).paths).toEqual([
    { roles: [top], grant: 'files.read', expiresAt: null },
    { roles: [top, middle, base], grant: 'files.*', expiresAt: null },
  ]);

  await update(middle, { isActive: false });
  expect([await user.can('files.read'), await user.can('files.upload')]).toEqual([true, false]);
  expect(await user.ok(EXPLAIN, { permission: 'files.upload' })).toMatchObject({
    allowed: false,
    reason: expect.stringMatching(`${middle}.* is inactive`),
  });
});

test('a cycle is refused, also when its two halves arrive at once', async () => {
  const [one, other] = [await server.root.newRole([]), await server.root.newRole([])];
  expect((await update(one, { inherits: [one] })).errors[0].message).toMatch(/cycle/);
  const replies = await Promise.all([update(one, { inherits: [other] }), update(other, { inherits: [one] })]);
  expect(replies.flatMap(({ errors }) => errors ?? [])).toMatchObject([
    { message: expect.stringMatching(/cycle/) },
  ]);
});

test('a role with holders or heirs is deleted only by force, which takes it from them', async () => {
  const code = await server.root.newRole(['audit.read']);
  const heir = await server.root.newRole([], { inherits: [code] });
  expect(await server.root.outcome(DELETE_ROLE, { code })).toBe('IN_USE');
  const user = await server.root.newUser({ roles: [code, heir] });
  expect(await user.can('audit.read')).toBe(true);
  await server.root.ok(DELETE_ROLE, { code, force: true });
  expect([await user.can('audit.read'), await server.root.ok(GET_ROLE, { code })]).toEqual([false, null]);

  await server.root.newRole(['audit.read'], { code });
  expect([await user.can('audit.read'), codes((await server.root.ok(GET_USER, user)).roles)]).toEqual([
    false,
    [heir],
  ]);
});

test('roles are searched by code, name and description, and paged', async () => {
  const word = unique('Équipe');
  const wanted = [
    await server.root.newRole([], { name: word }),
    await server.root.newRole([], { description: `The ${word}` }),
  ].sort();
  const page = (after?: string) =>
    server.root.ok(
      'query ($search: String, $after: String) { roles(search: $search, first: 1, after: $after) { totalCount nodes { code } pageInfo { hasNextPage endCursor } } }',
      {
        search: word.replace('É', 'e'),
        after,
      },
    );
  const first = await page();
  expect(first).toMatchObject({
    totalCount: 2,
    nodes: [{ code: wanted[0] }],
    pageInfo: { hasNextPage: true },
  });
  expect(await page(first.pageInfo.endCursor)).toMatchObject({
    nodes: [{ code: wanted[1] }],
    pageInfo: { hasNextPage: false },
  });
});
