import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { tally } from '../support/client.js';
import { keepDoing, ME, startInstance, startPair, withOwnServices } from '../support/instances.js';

/** Four ways to give access and take it away again, each with a user and a role of its own. */
async function waysToTakeAway(root, code) {
  const way = async (name, { give, take }) => {
    const role = await root.newRole([code]);
    const subject = { role, user: await root.newUser({ roles: [role] }) };
    await take(subject);
    return { name, subject, give: () => give(subject), take: () => take(subject) };
  };
  const signin = async (subject) => void (subject.user = await root.as(null).signin(subject.user.email));
  const change =
    (field) =>
    ({ user, role }) =>
      root.ok(`mutation { ${field}(input: { userId: "${user.id}", role: "${role}" }) { id } }`);
  const grant =
    (field) =>
    ({ role }) =>
      root.ok(`mutation { ${field}(role: "${role}", permissions: ["${code}"]) { id } }`);
  const setActive = ({ user }, isActive) =>
    root.ok(`mutation { updateUser(id: "${user.id}", input: { isActive: ${isActive} }) { id } }`);
  return Promise.all([
    way('sign-out', { give: signin, take: ({ user }) => user.ok('mutation { signout }') }),
    way('role', { give: change('assignRole'), take: change('removeRole') }),
    way('permission', { give: grant('grantPermissions'), take: grant('revokePermissions') }),
    way('deactivation', {
      give: (subject) => setActive(subject, true).then(() => signin(subject)),
      take: (subject) => setActive(subject, false),
    }),
  ]);
}

test.each([
  [1000, 'with Redis', {}],
  [200, 'without Redis', { REDIS_URL: undefined }],
])(
  '%i times, what is taken away on one instance is refused on another under load, %s',
  async (rounds, _how, env) => {
    const [a, b] = await startPair((await withOwnServices()).installation, env);
    const root = await a.signinRoot();
    const code = await root.newPermission();
    const ways = await waysToTakeAway(root, code);
    const ask = async ({ subject }) => {
      const response = await b.as(subject.user).fetch(`/auth/check?permission=${code}`);
      await response.arrayBuffer();
      return response.status;
    };

    // The same users, so that B is filling its caches while they change.
    const endLoad = keepDoing(ways.length, (loop) => sleep(2).then(() => ask(ways[loop])));
    const seen = [];
    await Promise.all(
      ways.map(async (way) => {
        for (let round = 0; round < rounds / ways.length; round++) {
          await way.give();
          const before = await ask(way);
          await way.take();
          seen.push(`${way.name}: ${before}, then ${await ask(way)}`);
        }
      }),
    );

    expect(new Set(await endLoad())).toEqual(new Set([200, 401, 403]));
    expect(tally(seen)).toEqual({
      'sign-out: 200, then 401': rounds / 4,
      'role: 200, then 403': rounds / 4,
      'permission: 200, then 403': rounds / 4,
      'deactivation: 200, then 401': rounds / 4,
    });
  },
);

test('a change that Redis was never told of reaches the other instances within 2 seconds', async () => {
  const { installation } = await withOwnServices();
  const [cutOff, b] = await Promise.all([
    startInstance(installation, { REDIS_URL: undefined }),
    startInstance(installation),
  ]);
  const user = await cutOff.signinRoot();
  expect(await b.as(user).outcome(ME)).toBe('OK');
  await user.ok('mutation { signout }');
  await sleep(2000);
  expect(await b.as(user).outcome(ME)).toBe('SESSION_NOT_FOUND');
});
