import { expect, test } from 'vitest';
import { unique } from '../../support/client.js';
import {
  codes,
  CREATE_PERMISSION,
  DELETE_PERMISSION,
  EXPLAIN,
  GET_ROLE,
  UPDATE_PERMISSION,
} from '../../support/operations.js';
import { sharedServer } from '../../support/server.js';

const server = sharedServer();
const holding = async (...grants: string[]) =>
  server.root.newUser({ roles: [await server.root.newRole(grants)] });

test('a permission is made, changed and found', async () => {
  const resource = unique('product');
  const input = { code: `${resource}.read.cost`, name: 'See costs' };
  expect(await server.root.ok(CREATE_PERMISSION, { input })).toEqual({
    ...input,
    resource,
    action: 'read.cost',
    isSystem: false,
  });
  expect(await server.root.outcome(CREATE_PERMISSION, { input })).toBe('ALREADY_EXISTS');
  expect(
    await server.root.ok(UPDATE_PERMISSION, { ...input, input: { description: 'What we pay' } }),
  ).toEqual({ name: 'See costs', description: 'What we pay' });
  expect(
    codes(
      (
        await server.root.ok(
          'query ($resource: String) { permissions(search: $resource) { nodes { code } } }',
          { resource },
        )
      ).nodes,
    ),
  ).toEqual([input.code]);
});

test.each(['product', 'Product.read', 'product.*', 'product..read', 'product.read ', '*'])(
  'the code %j is refused',
  async (code) => {
    expect(
      (await server.root.error(CREATE_PERMISSION, { input: { code, name: 'A name' } })).fields.code,
    ).toMatch(/lower-case segments/);
  },
);

test('a permission that code declares cannot be changed or deleted', async () => {
  expect(await server.root.outcome(DELETE_PERMISSION, { code: 'users.read', force: true })).toBe('PROTECTED');
  expect(await server.root.outcome(UPDATE_PERMISSION, { code: 'users.read', input: { name: 'Other' } })).toBe(
    'PROTECTED',
  );
});

test('a permission that a role names is deleted only by force, and does not come back with its code', async () => {
  const code = await server.root.newPermission();
  const role = await server.root.newRole([code]);
  const user = await server.root.newUser({ roles: [role] });
  expect(await server.root.error(DELETE_PERMISSION, { code })).toMatchObject({
    code: 'IN_USE',
    message: expect.stringContaining(role),
  });
  await server.root.ok(DELETE_PERMISSION, { code, force: true });
  await server.root.newPermission(code);
  expect([await user.can(code), (await server.root.ok(GET_ROLE, { code: role })).grants]).toEqual([
    false,
    [],
  ]);
});

test('a permission added under a granted wildcard is held at once', async () => {
  const resource = unique('order');
  await server.root.newPermission(`${resource}.read`);
  const user = await holding(`${resource}.*`);
  expect(await user.can(`${resource}.refund.large`)).toBe(false);
  await server.root.newPermission(`${resource}.refund.large`);
  expect(await user.can(`${resource}.refund.large`)).toBe(true);
});

test('nothing but the code itself, or a wildcard above it, matches', async () => {
  await server.root.newPermission('user.read');
  expect(await (await holding('users.read.self', 'user.*', 'users.read.*')).can('users.read')).toBe(false);
  expect(await (await holding('users.read')).can('users.read.self')).toBe(false);
  for (const code of ['nothing.here', '*', 'users.*', '']) expect(await server.root.can(code)).toBe(false);
});

test('can is false for an anonymous caller, and about another user needs rbac.read', async () => {
  const user = await holding('audit.read');
  const CAN = 'query ($id: ID) { can(permission: "audit.read", userId: $id) }';
  expect(await server.anonymous.can('users.read.self')).toBe(false);
  expect([await user.ok(CAN, user), await server.root.ok(CAN, user)]).toEqual([true, true]);
  expect(await user.error(CAN, server.root)).toMatchObject({ code: 'FORBIDDEN', permission: 'rbac.read' });
  expect(await user.outcome(EXPLAIN, { permission: 'audit.read', userId: server.root.id })).toBe('FORBIDDEN');
  expect(await server.anonymous.outcome(CAN, user)).toBe('UNAUTHORIZED');
});

test('an unknown code gets a hint only for those who may read the catalogue', async () => {
  expect((await server.root.ok(EXPLAIN, { permission: 'audit.raed' })).reason).toBe(
    'The permission "audit.raed" is unknown. Did you mean "audit.read"?',
  );
  expect((await (await holding()).ok(EXPLAIN, { permission: 'audit.raed' })).reason).toBe(
    'The permission "audit.raed" is unknown.',
  );
});

test('the tree groups the catalogue by segment', async () => {
  const tree = (path: string) =>
    server.root.ok(
      'query ($path: String) { permissionTree(path: $path) { name path wildcard permission { code } children { path wildcard } } }',
      { path },
    );
  expect((await tree('users')).filter(({ name }) => ['delete', 'read'].includes(name))).toEqual([
    {
      name: 'delete',
      path: 'users.delete',
      wildcard: null,
      permission: { code: 'users.delete' },
      children: [],
    },
    {
      name: 'read',
      path: 'users.read',
      wildcard: 'users.read.*',
      permission: { code: 'users.read' },
      children: [{ path: 'users.read.self', wildcard: null }],
    },
  ]);
  expect((await tree(null)).find(({ name }) => name === 'audit')).toMatchObject({
    wildcard: 'audit.*',
    permission: null,
  });
  expect(await tree('nothing')).toEqual([]);
});
