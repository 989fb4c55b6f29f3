import { expect, test } from 'vitest';
import { newAddress, PASSWORD } from '../../support/client.js';
import {
  ASSIGN_ROLE,
  CREATE_USER,
  DELETE_ACCOUNT,
  DELETE_USER,
  REMOVE_ROLE,
  SET_USER_ROLES,
  UPDATE_USER,
} from '../../support/operations.js';
import { startServer } from '../../support/server.js';

test('the last super-admin cannot go, whoever else has the role for a time, unverified or deactivated', async () => {
  const root = await (await startServer()).signinRoot();
  const { id } = root;
  await root.ok(ASSIGN_ROLE, {
    input: { userId: (await root.newUser()).id, role: 'super-admin', expiresAt: '2099-01-01T00:00:00Z' },
  });
  await root.ok(CREATE_USER, { input: { email: newAddress(), roles: ['super-admin'] } });
  await root.ok(UPDATE_USER, {
    id: (await root.newUser({ roles: ['super-admin'] })).id,
    input: { isActive: false },
  });
  for (const [operation, variables] of [
    [DELETE_ACCOUNT, { password: PASSWORD }],
    [DELETE_USER, { id }],
    [UPDATE_USER, { id, input: { isActive: false } }],
    [UPDATE_USER, { id, input: { isVerified: false } }],
    [REMOVE_ROLE, { input: { userId: id, role: 'super-admin' } }],
    [SET_USER_ROLES, { userId: id, roles: ['admin'] }],
  ]) {
    expect(await root.outcome(operation, variables), operation).toBe('LAST_SUPER_ADMIN');
  }
  expect(await root.can('rbac.write')).toBe(true);
});

test('when the last two demote each other, or themselves, at once, one remains', async () => {
  let owner = await (await startServer()).signinRoot();
  for (let round = 0; round < 6; round++) {
    const pair = [owner, await owner.newUser({ roles: ['super-admin'] })];
    const targets = round % 2 ? pair : pair.toReversed();
    await Promise.all(
      pair.map((actor, index) =>
        actor.send(REMOVE_ROLE, { input: { userId: targets[index].id, role: 'super-admin' } }),
      ),
    );
    const still = await Promise.all(pair.map((each) => each.can('rbac.write')));
    expect(still.filter(Boolean)).toHaveLength(1);
    owner = pair[still.indexOf(true)];
  }
});

test('the first admin, once deleted, is not made again', async () => {
  const first = await startServer();
  const root = await first.signinRoot();
  await root.newUser({ roles: ['super-admin'] });
  await root.ok(DELETE_ACCOUNT, { password: PASSWORD });
  await first.stop();
  await expect((await startServer({ installation: first.installation })).signinRoot()).rejects.toThrow(
    'INVALID_CREDENTIALS',
  );
});
