import { expect, test } from 'vitest';
import { newAddress, tally } from '../../support/client.js';
import {
  ASSIGN_ROLE,
  codes,
  CREATE_USER,
  DELETE_USER,
  EXPLAIN,
  GET_USER,
  REMOVE_ROLE,
  SET_USER_ROLES,
  UPDATE_ROLE,
} from '../../support/operations.js';
import { sharedServer, startServer } from '../../support/server.js';

const server = sharedServer();
const assign = (userId: string, role: string, expiresAt?: Date | string) =>
  server.root.outcome(ASSIGN_ROLE, { input: { userId, role, expiresAt } });
const rolesOf = async ({ id }) => codes((await server.root.ok(GET_USER, { id })).roles);
const invite = () => server.root.ok(CREATE_USER, { input: { email: newAddress() } });

test('a role counts on the very next request, and stops when it is taken', async () => {
  const [user, role] = [await server.root.newUser(), await server.root.newRole(['audit.read'])];
  expect(await user.can('audit.read')).toBe(false);
  expect([await assign(user.id, role), await assign(user.id, role)]).toEqual(['OK', 'ROLE_ALREADY_ASSIGNED']);
  expect(await user.can('audit.read')).toBe(true);
  const remove = () => server.root.outcome(REMOVE_ROLE, { input: { userId: user.id, role } });
  expect([await remove(), await remove(), await user.can('audit.read')]).toEqual(['OK', 'NOT_FOUND', false]);
});

test('an unknown user or role, a malformed id and a past expiry are told apart', async () => {
  const { id } = await invite();
  expect([await assign(crypto.randomUUID(), 'admin'), await assign(id, 'nothing')]).toEqual([
    'NOT_FOUND',
    'NOT_FOUND',
  ]);
  expect([await assign('12', 'admin'), await assign(id, 'admin', '2020-01-01T00:00:00Z')]).toEqual([
    'BAD_USER_INPUT',
    'BAD_USER_INPUT',
  ]);
});

test('an assignment expires to the second, frees its seat and is named as the near miss', async () => {
  const { signinRoot, clock } = await startServer();
  clock.set(new Date('2031-05-01T10:00:00Z'));
  const root = await signinRoot();
  const [user, next, role] = [
    await root.newUser(),
    await root.newUser(),
    await root.newRole(['audit.read'], { maxUsers: 1 }),
  ];
  await root.ok(ASSIGN_ROLE, { input: { userId: user.id, role, expiresAt: '2031-05-01T12:05:00+02:00' } });
  clock.advance('299999ms');
  expect(await user.can('audit.read')).toBe(true);
  expect(await root.outcome(ASSIGN_ROLE, { input: { userId: next.id, role } })).toBe('ROLE_FULL');
  clock.advance('1ms');
  expect(await user.can('audit.read')).toBe(false);
  expect((await user.ok(EXPLAIN, { permission: 'audit.read' })).reason).toMatch(
    /expired at 2031-05-01T10:05:00/,
  );
  expect(codes((await user.ok('{ me { roles { code } } }')).roles)).toEqual(['user']);
  expect(await root.outcome(ASSIGN_ROLE, { input: { userId: user.id, role } })).toBe('OK');
});

test('of 50 assignments at once to 3 seats, 3 succeed', async () => {
  const role = await server.root.newRole([], { maxUsers: 3 });
  const users = await Promise.all(Array.from({ length: 50 }, invite));
  expect(tally(await Promise.all(users.map(({ id }) => assign(id, role))))).toEqual({ OK: 3, ROLE_FULL: 47 });
  expect(
    await server.root.ok('query ($role: String!) { role(code: $role) { userCount users { totalCount } } }', {
      role,
    }),
  ).toEqual({ userCount: 3, users: { totalCount: 3 } });
  expect(
    (await server.root.error(UPDATE_ROLE, { code: role, input: { maxUsers: 2 } })).fields.maxUsers,
  ).toMatch(/3 holders/);
});

test('setUserRoles replaces the set, and a role that stays keeps its expiry', async () => {
  const [user, kept, added] = [await invite(), await server.root.newRole([]), await server.root.newRole([])];
  await assign(user.id, kept, '2099-01-01T00:00:00Z');
  await server.root.ok(SET_USER_ROLES, { userId: user.id, roles: [kept, added, added] });
  const { roleAssignments } = await server.root.ok(GET_USER, user);
  expect(Object.fromEntries(roleAssignments.map(({ role, expiresAt }) => [role.code, expiresAt]))).toEqual({
    [kept]: '2099-01-01T00:00:00.000Z',
    [added]: null,
  });
});

test('a refused set of roles changes nothing, and makes no user', async () => {
  const [user, open, full] = [
    await invite(),
    await server.root.newRole([]),
    await server.root.newRole([], { maxUsers: 0 }),
  ];
  expect(await server.root.outcome(SET_USER_ROLES, { userId: user.id, roles: [open, full] })).toBe(
    'ROLE_FULL',
  );
  expect(await server.root.outcome(SET_USER_ROLES, { userId: user.id, roles: [open, 'nothing'] })).toBe(
    'NOT_FOUND',
  );
  expect(await rolesOf(user)).toEqual(['user']);

  const email = newAddress();
  expect(await server.root.outcome(CREATE_USER, { input: { email, roles: [open, full] } })).toBe('ROLE_FULL');
  expect(await server.mailTo(email)).toEqual([]);
  expect(await server.root.outcome(CREATE_USER, { input: { email } })).toBe('OK');
});

test('an assignment outlives the user who made it', async () => {
  const [admin, user, role] = [
    await server.root.newUser({ roles: ['admin'] }),
    await invite(),
    await server.root.newRole([]),
  ];
  await admin.ok(SET_USER_ROLES, { userId: user.id, roles: [role] });
  expect((await server.root.ok(GET_USER, user)).roleAssignments).toMatchObject([
    { assignedBy: { id: admin.id } },
  ]);
  await server.root.ok(DELETE_USER, admin);
  expect((await server.root.ok(GET_USER, user)).roleAssignments).toMatchObject([
    { role: { code: role }, assignedBy: null },
  ]);
});
