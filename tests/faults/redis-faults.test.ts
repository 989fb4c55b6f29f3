import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import {
  expectSignoutToReach,
  keepDoing,
  ME,
  startInstance,
  startPair,
  withOwnServices,
} from '../support/instances.js';
import { eventually } from '../support/programs.js';

/** Each has a snapshot from before the revocations to come back with. */
const FAULTS = {
  flushed: { begin: (redis) => redis.call('FLUSHALL'), end() {} },
  'stopped, and restarted from an older snapshot': {
    begin: (redis) => redis.stop(),
    end: (redis) => redis.start(),
  },
  frozen: {
    begin: ({ program }) => program.child.kill('SIGSTOP'),
    end: ({ program }) => program.child.kill('SIGCONT'),
  },
  'out of memory': {
    begin: (redis) => redis.call('CONFIG', 'SET', 'maxmemory', 1),
    end: (redis) => redis.call('CONFIG', 'SET', 'maxmemory', 0),
  },
};

test.each(Object.keys(FAULTS))('Redis %s signs nobody out and brings nothing back', async (fault) => {
  const { redis, installation } = await withOwnServices();
  const env = { DOORWARD_REDIS_TIMEOUT: '1s', DOORWARD_RATE_LIMIT_ENABLED: 'true' };
  const [a, b] = await startPair(installation, env);
  const root = await a.signinRoot();
  const [leftBefore, leftDuring, demoted] = [
    await root.newUser(),
    await root.newUser(),
    await root.newUser({ roles: ['admin'] }),
  ];
  const standing = (instance) =>
    Promise.all(
      [root, leftBefore, leftDuring, demoted].map((user) =>
        instance.as(user).outcome('{ users { totalCount } }'),
      ),
    );
  expect(await standing(b)).toEqual(['OK', 'FORBIDDEN', 'FORBIDDEN', 'OK']);
  await redis.call('SAVE');
  await leftBefore.ok('mutation { signout }');
  const endLoad = keepDoing(2, (loop) => sleep(10).then(() => [a, b][loop].as(root).outcome(ME)));

  await FAULTS[fault].begin(redis);
  const joined = await root.newUser();
  await leftDuring.ok('mutation { signout }');
  await root.ok(`mutation { setUserRoles(userId: "${demoted.id}", roles: []) { id } }`);
  // Only a Redis that answers, yet refuses the news, leaves an instance to find out by polling.
  if (fault === 'out of memory') await sleep(2000);
  const expected = ['OK', 'SESSION_NOT_FOUND', 'SESSION_NOT_FOUND', 'FORBIDDEN'];
  expect(await standing(b)).toEqual(expected);
  expect(await b.as(joined).outcome(ME)).toBe('OK');
  expect(await b.readiness()).toMatchObject({ status: 'ok' });

  await FAULTS[fault].end(redis);
  // One that has nothing cached, and so asks Redis about every session.
  const fresh = await startInstance(installation, env);
  for (const instance of [a, b, fresh]) {
    await instance.untilRedisIs('up');
    expect(await standing(instance)).toEqual(expected);
  }
  await eventually(async () => {
    const { sessions } = await (await a.signinRoot()).ok('{ me { sessions { id isCurrent } } }');
    expect(
      await redis.call('KEYS', `*:session:${sessions.find(({ isCurrent }) => isCurrent).id}`),
    ).toHaveLength(1);
  });
  await expectSignoutToReach(a, b);
  expect(new Set(await endLoad())).toEqual(new Set(['OK']));
});

test('an instance starts and stops without its Redis', async () => {
  const { redis, installation } = await withOwnServices();
  await redis.stop();
  const instance = await startInstance(installation);
  expect(await instance.readiness()).toEqual({ status: 'ok', database: 'up', redis: 'down' });
  await expectSignoutToReach(instance, instance);
  expect(await instance.program.stop()).toBe(0);
});
