import { expect, test } from 'vitest';
import { newAddress, unique } from '../../support/client.js';
import * as op from '../../support/operations.js';
import { sharedServer } from '../../support/server.js';

const server = sharedServer({ settings: { totp: { requiredRoles: ['guarded'] } } });
const ESCALATION = 'PRIVILEGE_ESCALATION';
const password = 'tulip-garden-77';

const newAdmin = () => server.root.newUser({ roles: ['admin'] });
const holding = async (...grants: string[]) =>
  server.root.newUser({ roles: ['user', await server.root.newRole(grants)] });
const inactiveRole = async (grant: string) =>
  (
    await server.root.ok(op.UPDATE_ROLE, {
      code: await server.root.newRole([grant]),
      input: { isActive: false },
    })
  ).code;
const inHours = (hours: number) => new Date(Date.now() + hours * 3_600_000);

test('an admin reaches * by no path', async () => {
  const [admin, user] = [await newAdmin(), await server.root.newUser()];
  const [own, mighty] = [await server.root.newRole([]), await inactiveRole('*')];
  const heir = await server.root.newRole([], { inherits: [mighty] });
  for (const [operation, variables] of [
    [op.ASSIGN_ROLE, { input: { userId: admin.id, role: 'super-admin' } }],
    [op.ASSIGN_ROLE, { input: { userId: user.id, role: heir } }],
    [op.SET_USER_ROLES, { userId: user.id, roles: ['user', 'super-admin'] }],
    [op.CREATE_USER, { input: { email: newAddress(), roles: ['super-admin'] } }],
    [op.CREATE_ROLE, { input: { code: unique('role'), name: 'A role', permissions: ['*'] } }],
    [op.CREATE_ROLE, { input: { code: unique('role'), name: 'A role', inherits: ['super-admin'] } }],
    [op.UPDATE_ROLE, { code: own, input: { inherits: ['super-admin'] } }],
    [op.UPDATE_ROLE, { code: mighty, input: { isActive: true } }],
    [op.UPDATE_ROLE, { code: heir, input: { isDefault: true } }],
    [op.GRANT, { role: 'user', permissions: ['*'] }],
    [op.SET_GRANTS, { role: mighty, permissions: [] }],
    [op.DELETE_ROLE, { code: mighty, force: true }],
  ]) {
    expect(await admin.error(operation, variables), operation).toMatchObject({
      code: ESCALATION,
      permissions: ['*'],
    });
  }
});

test.each([
  ['active', async () => server.root.newUser({ roles: ['super-admin'] })],
  [
    'waiting for a second factor',
    async () =>
      server.root.newUser({
        roles: [await server.root.newRole([], { code: 'guarded', inherits: ['super-admin'] })],
      }),
  ],
  [
    'deactivated',
    async () => {
      const owner = await server.root.newUser({ roles: ['super-admin'] });
      return server.root.ok(op.UPDATE_USER, { id: owner.id, input: { isActive: false } });
    },
  ],
])('an admin cannot take over or shut out a super-admin who is %s', async (state, make) => {
  const [admin, { id }] = [await newAdmin(), await make()];
  for (const [operation, variables] of [
    [op.SET_USER_PASSWORD, { password }],
    [op.RESET_USER_TOTP],
    [op.UPDATE_USER, { input: { email: newAddress() } }],
    [op.UPDATE_USER, { input: { isVerified: false } }],
    [op.UPDATE_USER, { input: { isActive: state === 'deactivated' } }],
    [op.REVOKE_USER_SESSIONS],
    [op.DELETE_USER],
    [op.ASSIGN_ROLE, { input: { userId: id, role: 'user' } }],
    [op.SET_USER_ROLES, { userId: id, roles: [] }],
  ]) {
    expect(await admin.outcome(operation, { id, ...variables }), operation).toBe(ESCALATION);
  }
});

test("rbac.delegate hands out the application's permissions, and holds none of them", async () => {
  const [admin, user, permission] = [
    await newAdmin(),
    await server.root.newUser(),
    await server.root.newPermission(),
  ];
  const role = await admin.newRole([permission.replace('read', '*')]);
  await admin.ok(op.ASSIGN_ROLE, { input: { userId: user.id, role } });
  expect([await user.can(permission), await admin.can(permission)]).toEqual([true, false]);

  const delegate = await holding('rbac.delegate', 'rbac.assign');
  expect(
    (
      await delegate.error(op.ASSIGN_ROLE, {
        input: { userId: user.id, role: await server.root.newRole(['audit.read']) },
      })
    ).permissions,
  ).toEqual(['audit.read']);
});

test('a team lead hands out what they hold, and only a wildcard covers a wildcard', async () => {
  const [permission, user] = [await server.root.newPermission(), await server.root.newUser()];
  const lead = await holding('rbac.assign', permission);
  const give = async (grant: string) =>
    lead.outcome(op.ASSIGN_ROLE, { input: { userId: user.id, role: await server.root.newRole([grant]) } });
  expect([
    await give(permission),
    await give(permission.replace('read', '*')),
    await give(await server.root.newPermission()),
  ]).toEqual(['OK', ESCALATION, ESCALATION]);
});

test('shutting a user out asks only for their built-in permissions; letting them in, for all', async () => {
  const [support, { id }] = [await holding('users.*'), await holding(await server.root.newPermission())];
  expect(await support.outcome(op.REVOKE_USER_SESSIONS, { id })).toBe('OK');
  expect(await support.outcome(op.UPDATE_USER, { id, input: { isActive: false } })).toBe('OK');
  expect(await support.outcome(op.UPDATE_USER, { id, input: { isActive: true } })).toBe(ESCALATION);
  expect(await support.outcome(op.SET_USER_PASSWORD, { id, password })).toBe(ESCALATION);
});

test('ending one session of another user follows the same rule', async () => {
  const [support, admin] = [await holding('users.*'), await newAdmin()];
  const { sessions } = await admin.ok('{ me { sessions { id } } }');
  expect([
    await support.outcome(op.REVOKE_SESSION, sessions[0]),
    await server.root.outcome(op.REVOKE_SESSION, sessions[0]),
  ]).toEqual([ESCALATION, 'OK']);
});

test('an admin for an hour gives nothing that lasts longer, but may shut out', async () => {
  const [brief, user, other] = [await server.root.newUser(), await server.root.newUser(), await newAdmin()];
  await server.root.ok(op.ASSIGN_ROLE, { input: { userId: brief.id, role: 'admin', expiresAt: inHours(1) } });
  for (const [operation, variables] of [
    [op.CREATE_USER, { input: { email: newAddress(), password, roles: ['admin'] } }],
    [op.ASSIGN_ROLE, { input: { userId: user.id, role: 'admin' } }],
    [op.ASSIGN_ROLE, { input: { userId: user.id, role: 'admin', expiresAt: inHours(2) } }],
    [op.GRANT, { role: 'user', permissions: ['rbac.assign'] }],
    [op.SET_USER_PASSWORD, { id: other.id, password }],
  ]) {
    expect(await brief.error(operation, variables), operation).toMatchObject({
      code: ESCALATION,
      message: expect.stringMatching(/limited time/),
    });
  }
  expect(
    await brief.outcome(op.ASSIGN_ROLE, {
      input: { userId: user.id, role: 'admin', expiresAt: inHours(0.5) },
    }),
  ).toBe('OK');
  expect(await brief.outcome(op.UPDATE_USER, { id: other.id, input: { isActive: false } })).toBe('OK');
});

test('a caller is measured by what works now', async () => {
  const dormant = await inactiveRole('audit.read');
  const lead = await server.root.newUser({ roles: ['user', dormant, await server.root.newRole(['rbac.*'])] });
  expect(await lead.outcome(op.UPDATE_ROLE, { code: dormant, input: { isActive: true } })).toBe(ESCALATION);
});
