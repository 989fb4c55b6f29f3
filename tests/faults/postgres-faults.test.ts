import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { newAddress, PASSWORD, SIGNIN, unique } from '../support/client.js';
import { keepDoing, ME, startInstance, withOwnServices } from '../support/instances.js';
import { SIGNUP } from '../support/operations.js';
import { eventually } from '../support/programs.js';

const CREATE =
  'mutation ($code: String!) { createPermission(input: { code: $code, name: "A thing" }) { id } }';

/** Each returns what ends it. */
const FAULTS = {
  stopped: async (postgres) => (await postgres.stop(), postgres.start),
  frozen: (postgres) => postgres.freeze(),
};

test.each([
  ['stopped', 'with Redis', {}],
  ['stopped', 'without Redis', { REDIS_URL: undefined }],
  ['frozen', 'with Redis', { DOORWARD_DATABASE_TIMEOUT: '3s', DOORWARD_DATABASE_CONNECT_TIMEOUT: '2s' }],
])('PostgreSQL %s, %s: UNAVAILABLE and nothing else, until it is back', async (fault, _how, env) => {
  const { postgres, installation } = await withOwnServices();
  const instance = await startInstance(installation, { DOORWARD_RATE_LIMIT_ENABLED: 'true', ...env });
  const { anonymous } = instance;
  const root = await instance.signinRoot();
  const acknowledged = [];
  const endWrites = keepDoing(3, async () => {
    const code = `${unique('thing')}.read`;
    const outcome = await root.outcome(CREATE, { code });
    if (outcome === 'OK') acknowledged.push(code);
    else await sleep(50);
    return outcome;
  });
  await eventually(() => expect(acknowledged.length).toBeGreaterThan(10));

  const mend = await FAULTS[fault](postgres);
  if (fault === 'frozen') onTestFinished(mend);
  // Caches may answer for as long as Redis is believed.
  await sleep(2000);
  const outcomes = Promise.all([
    root.outcome(ME),
    root.outcome('{ users { totalCount } }'),
    root.outcome('{ can(permission: "users.read") }'),
    root.outcome('mutation { signout }'),
    anonymous.outcome('mutation ($token: String!) { refreshToken(refreshToken: $token) { accessToken } }', {
      token: root.refreshToken,
    }),
    anonymous.outcome(SIGNIN, { input: { identifier: root.email, password: PASSWORD } }),
    anonymous.outcome(SIGNUP, { input: { email: newAddress(), password: PASSWORD } }),
    anonymous.outcome('mutation { forgotPassword(email: "root@example.com") }'),
  ]);
  const paths = ['/auth/check?permission=users.read', '/readyz', '/healthz', '/metrics'];
  const statuses = Promise.all(paths.map(async (path) => (await root.fetch(path)).status));
  expect(await outcomes).toEqual(Array(8).fill('UNAVAILABLE'));
  expect(await statuses).toEqual([503, 503, 200, 200]);

  await mend();
  const before = acknowledged.length;
  await eventually(() => expect(acknowledged.length).toBeGreaterThan(before + 10));
  expect(new Set(await endWrites())).toEqual(new Set(['OK', 'UNAVAILABLE']));
  expect(await instance.readiness()).toMatchObject({ status: 'ok' });
  const stored = (await installation.sql('SELECT "code" FROM "Permission"')).map(({ code }) => code);
  expect(stored).toEqual(expect.arrayContaining(acknowledged));
  expect(await installation.cli(['audit', 'verify'])).toMatchObject({ status: 0 });
});

test('SIGTERM ends an instance whose PostgreSQL is frozen', async () => {
  const { postgres, installation } = await withOwnServices();
  const { program } = await startInstance(installation, { DOORWARD_SHUTDOWN_TIMEOUT: '100ms' });
  onTestFinished(await postgres.freeze());
  expect(await program.stop()).toBe(1);
  expect(program.output).toContain('A service did not answer while stopping');
});

test('a start without PostgreSQL fails with one line', async () => {
  const { postgres, installation } = await withOwnServices();
  await postgres.stop();
  const result = await installation.cli(['serve']);
  await postgres.start();
  expect(result).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^doorward: Cannot connect to PostgreSQL: .*\n$/),
  });
});
