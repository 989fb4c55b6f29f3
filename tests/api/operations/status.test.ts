import { auditServer } from 'graphql-http';
import { expect, test } from 'vitest';
import { newAddress, SIGNIN } from '../../support/client.js';
import { signUp } from '../../support/mail-log.js';
import { sharedServer, startServer } from '../../support/server.js';

const server = sharedServer({ env: { DOORWARD_DATABASE_LOG_SQL: 'true' } });

test('/healthz and /readyz answer anyone', async () => {
  expect(await (await server.anonymous.fetch('/healthz')).json()).toEqual({ status: 'ok' });
  const ready = await server.anonymous.fetch('/readyz');
  expect(ready.status).toBe(200);
  expect(await ready.json()).toEqual({
    status: 'ok',
    database: 'up',
    ...(server.installation.env.REDIS_URL && { redis: 'up' }),
  });
});

test('/metrics counts requests, sign-ins, denials, mail and cache hits, under labels of its own', async () => {
  const own = await startServer({ env: { NODE_ENV: 'production', DOORWARD_METRICS_TOKEN: 'scraper' } });
  const root = await own.signinRoot();
  await root.ok('{ me { id } }');
  await root.ok('query Chosen { me { id } }');
  await own.anonymous.send(SIGNIN, { input: { identifier: newAddress(), password: 'wrong' } });
  await own.anonymous.fetch('/auth/check?permission=chosen.read');
  await own.anonymous.fetch('/files/chosen');
  await own.anonymous.fetch('/chosen');
  own.smtp.refusal = 451;
  await signUp(own.anonymous);
  await own.jobs.mail.run();

  for (const client of [own.anonymous, root]) expect((await client.fetch('/metrics')).status).toBe(401);
  const text = await (await own.anonymous.as('scraper').fetch('/metrics')).text();
  expect(text.split('\n')).toEqual(
    expect.arrayContaining([
      'doorward_request_duration_seconds_count{route="/graphql",status="200"} 5',
      'doorward_signins_total{outcome="success"} 1',
      'doorward_signins_total{outcome="invalid_credentials"} 1',
      'doorward_denials_total{code="UNAUTHORIZED"} 4',
      'doorward_mail_queue 1',
      'doorward_cache_lookups_total{cache="token",result="hit"} 1',
    ]),
  );
  expect(text).toMatch(/doorward_mails_total\{outcome="deferred"\} \d/);
  expect(text).not.toMatch(/chosen/i);
});

test('without a token /metrics is open in development, and off in production', async () => {
  const production = await startServer({
    installation: server.installation,
    env: { NODE_ENV: 'production' },
  });
  expect((await server.anonymous.fetch('/metrics')).status).toBe(200);
  expect((await production.anonymous.fetch('/metrics')).status).toBe(404);
});

test('the SQL log shows statements, and none of their values', async () => {
  const user = await server.root.newUser({ firstName: 'Quillon' });
  await server.root.ok('{ users(filter: { search: "Quillon" }) { totalCount } }');
  const statements = server
    .output()
    .split('\n')
    .filter((line) => line.includes('"msg":"sql"'))
    .join('\n');
  expect(statements).toMatch(/INSERT INTO \S*User/);
  for (const value of [user.id, user.email, 'uillon', '$2b$']) expect(statements).not.toContain(value);
});

test('the GraphQL-over-HTTP audit passes: every MUST, and all else but six known points', async () => {
  const results = await auditServer({ url: `${server.url}/graphql` });
  const missed = results
    .filter(({ status }) => status !== 'ok')
    .map(({ id, name }) => `${name.split(' ')[0]} ${id}`);
  expect(results.filter(({ name }) => name.startsWith('MUST')).length).toBeGreaterThan(10);
  expect(missed).toEqual([
    // CSRF protection refuses a GET that a browser would send without a preflight.
    ...['MAY 5A70', 'MAY D6D5', 'MAY 6A70'],
    // A request that cannot be parsed, validated or coerced gets 400, not 200.
    ...['SHOULD 572B', 'SHOULD FDE2', 'SHOULD 7B9B'],
  ]);
});
