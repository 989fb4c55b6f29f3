import fc from 'fast-check';
import { GraphQLError } from 'graphql';
import { Ctx, FieldResolver, Query, Resolver } from 'type-graphql';
import { expect, test } from 'vitest';
import { Guard, rule, SignedIn, User } from '../../../src/index.js';
import { PASSWORD, unique } from '../../support/client.js';
import * as op from '../../support/operations.js';
import { eventually } from '../../support/programs.js';
import { sharedServer, startServer } from '../../support/server.js';
import { enrol } from '../../support/totp.js';

const application = { reads: 0, contexts: 0, isOpen: true, refuses: false };

@Resolver(() => User)
class OwnFields {
  @FieldResolver(() => Number)
  @SignedIn()
  visits() {
    return ++application.reads;
  }

  @Query(() => Number, { nullable: true })
  @Guard(rule()(() => application.isOpen))
  contextNumber(@Ctx() { number }) {
    return number;
  }
}

const server = sharedServer({
  resolvers: [OwnFields],
  context: () => {
    if (application.refuses) throw new GraphQLError('Closed', { extensions: { code: 'CLOSED' } });
    return { number: ++application.contexts };
  },
});

async function metric({ anonymous }, name: string) {
  const lines = (await (await anonymous.fetch('/metrics')).text()).split('\n');
  return Number(lines.find((line) => line.startsWith(name))?.slice(name.length));
}
const replays = (at) => metric(at, 'doorward_cache_lookups_total{cache="reply",result="hit"}');

const CODES = ['doc.read', 'doc.write', 'users.read', 'users.read.self'];
const ROLES = ['a', 'b', 'guarded'];
const QUERIES = [
  '{ me { id email displayName hasTotp isActive updatedAt metadata } }',
  '{ me { roles { code name isActive grants } permissions { code name } } }',
  '{ me { id lastLoginAt } }',
  '{ read: can(permission: "doc.read") write: can(permission: "doc.write") }',
];

const steps = fc.record({
  kind: fc.nat(),
  who: fc.nat(1),
  role: fc.constantFrom(...ROLES),
  permissions: fc.subarray(CODES),
  flag: fc.boolean(),
});

/** All that a client can tell apart, but for the request's id. */
async function answer(client, query: string) {
  const { data, errors, status, headers } = await client.send(query);
  const shown = [...headers].filter(([name]) => !['date', 'x-request-id'].includes(name));
  return { data, status, shown, errors: errors?.map(({ message, path }) => ({ message, path })) };
}

test('amid random changes, a repeated query is answered as a new one is', async () => {
  const own = await startServer({
    env: {
      DOORWARD_RATE_LIMIT_ENABLED: 'false',
      DOORWARD_TOTP_REQUIRED_ROLES: 'guarded',
      DOORWARD_TOKEN_ACCESS_TTL: '1d',
    },
  });
  const root = await own.signinRoot();
  for (const code of CODES.slice(0, 2)) await root.newPermission(code);
  for (const code of ROLES) await root.newRole(['doc.read'], { code });
  const users = [await root.newUser({ roles: ROLES }), await root.newUser()];
  const newKey = async (user, permissions) => {
    const input = { name: unique('key'), password: PASSWORD, permissions, expiresAt: inMinutes(30) };
    const { data } = await user.send(op.CREATE_API_KEY, { input });
    return data ? user.as(data.createApiKey.secret) : user.as(null);
  };
  const inMinutes = (minutes) => new Date(own.clock.now().getTime() + minutes * 60_000);
  const keys = [await newKey(users[0], ['doc.*', 'users.read.self']), await newKey(users[0], ['doc.write'])];
  const update = (who, input) => root.ok(op.UPDATE_USER, { id: users[who].id, input });
  const signin = async (who) => {
    await root.send(op.RESET_USER_TOTP, { id: users[who].id });
    await update(who, { isActive: true });
    users[who] = await own.anonymous.signin(users[who].email);
  };

  const CHANGES = [
    ({ who, role }) => root.send(op.ASSIGN_ROLE, { input: { userId: users[who].id, role } }),
    ({ who, role }) =>
      root.send(op.ASSIGN_ROLE, { input: { userId: users[who].id, role, expiresAt: inMinutes(5) } }),
    ({ who, role }) => root.send(op.REMOVE_ROLE, { input: { userId: users[who].id, role } }),
    ({ role, permissions }) => root.ok(op.SET_GRANTS, { role, permissions }),
    ({ role, flag }) => root.ok(op.UPDATE_ROLE, { code: role, input: { isActive: flag, name: unique('a') } }),
    () => root.ok(op.UPDATE_PERMISSION, { code: 'doc.read', input: { name: unique('a') } }),
    ({ who, flag }) => update(who, flag ? { firstName: unique('a') } : { metadata: { a: unique('a') } }),
    async ({ who, permissions }) => (keys[who] = await newKey(users[who], ['doc.read', ...permissions])),
    () => own.clock.advance('6m'),
    ({ who }) => signin(who),
    ({ who }) => signin(who).then(() => enrol(users[who], own.clock.now())),
    ({ who, flag }) => (flag ? update(who, { isActive: false }) : users[who].send(op.SIGNOUT)),
  ];

  const distinct = new Set();
  for (const [index, step] of fc.sample(steps, { seed: 15, numRuns: 80, unbiased: true }).entries()) {
    await CHANGES[step.kind % CHANGES.length](step);
    const callers = [...users, ...keys, own.anonymous];
    await Promise.all(
      callers.flatMap((caller, number) =>
        QUERIES.map(async (query) => {
          const repeated = await answer(caller, query);
          // The comment makes it a request that the server has never seen.
          expect(repeated, `step ${index}`).toEqual(await answer(caller, `${query} # ${index} ${number}`));
          distinct.add(JSON.stringify(repeated));
        }),
      ),
    );
  }
  expect(await replays(own)).toBeGreaterThan(200);
  expect(distinct.size).toBeGreaterThan(60);
});

test('a role that expires, and a narrower key of the same user, get no earlier reply', async () => {
  const { root, clock } = server;
  const code = await root.newPermission();
  const [user, role] = [await root.newUser(), await root.newRole([code])];
  const expiresAt = new Date(clock.now().getTime() + 10_000);
  await root.ok(op.ASSIGN_ROLE, { input: { userId: user.id, role, expiresAt } });
  const input = { name: 'Narrow', password: PASSWORD, permissions: ['users.read.self'] };
  const key = user.as((await user.ok(op.CREATE_API_KEY, { input })).secret);
  const before = await replays(server);
  expect([await user.can(code), await user.can(code), await key.can(code)]).toEqual([true, true, false]);
  expect(await replays(server)).toBe(before + 1);
  clock.advance('11s');
  expect(await user.can(code)).toBe(false);
});

test('a question about another user is never replayed', async () => {
  const { root } = server;
  const user = await root.newUser();
  const query = `{ can(permission: "users.read", userId: "${user.id}") }`;
  expect([await root.ok(query), await root.ok(query)]).toEqual([false, false]);
  await root.ok(op.ASSIGN_ROLE, { input: { userId: user.id, role: 'admin' } });
  expect(await root.ok(query)).toBe(true);
});

test("an application's fields, rules and context run for every request", async () => {
  const { root } = server;
  const twice = async (query) => [await root.ok(query), await root.ok(query)];
  const [first, second] = await twice('{ me { id visits } }');
  expect(second.visits).toBe(first.visits + 1);
  expect(await twice('{ contextNumber }')).toEqual([application.contexts - 1, application.contexts]);
  application.isOpen = false;
  expect(await root.outcome('{ contextNumber }')).toBe('FORBIDDEN');

  const [replayed, contexts] = [await replays(server), application.contexts];
  await twice('{ me { username } }');
  expect([await replays(server), application.contexts]).toEqual([replayed + 1, contexts + 2]);
  application.refuses = true;
  expect(await root.outcome('{ me { username } }').finally(() => (application.refuses = false))).toBe(
    'CLOSED',
  );
});

test('CSRF protection, request ids and metrics apply to a query that was answered before', async () => {
  const { root } = server;
  const path = `/graphql?query=${encodeURIComponent('{ me { lastName } }')}`;
  const byCookie = server.anonymous.with({ cookie: `doorward_access=${root.token}` });
  const preflighted = byCookie.with({ 'apollo-require-preflight': 'true' });
  const served = () =>
    metric(server, 'doorward_request_duration_seconds_count{route="/graphql",status="200"}');
  const before = [await replays(server), await served()];

  const replies = [await preflighted.fetch(path), await preflighted.fetch(path)];
  expect(await replies[1].text()).toBe('{"data":{"me":{"lastName":null}}}\n');
  expect(new Set(replies.map(({ headers }) => headers.get('x-request-id'))).size).toBe(2);
  expect([await replays(server), await served()]).toEqual([before[0] + 1, before[1] + 2]);

  expect((await byCookie.fetch(path)).status).toBe(400);
  await byCookie.ok('{ me { lastName } }');
  const body = JSON.stringify({ query: '{ me { lastName } }' });
  const form = await byCookie.fetch('/graphql', {
    method: 'POST',
    body,
    headers: { 'content-type': 'text/plain' },
  });
  expect(form.status).toBe(400);
});

test('replies are logged like any other, and the oldest make room', async () => {
  const env = { DOORWARD_CACHE_REPLIES: '2KiB', DOORWARD_LOG_LEVEL: 'debug', DOORWARD_LOG_FORMAT: 'json' };
  const small = await startServer({ installation: server.installation, env });
  const root = await small.signinRoot();
  const ask = (number) => root.send(`{ me { id${number}: id } }`);
  for (let number = 0; number < 20; number++) await ask(number);
  const { headers } = await ask(19);
  expect(await replays(small)).toBe(1);
  await eventually(() => expect(small.output()).toContain(headers.get('x-request-id')));
  await ask(0);
  expect(await replays(small)).toBe(1);
});
