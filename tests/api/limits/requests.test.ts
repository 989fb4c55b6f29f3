import { getIntrospectionQuery } from 'graphql';
import { expect, test } from 'vitest';
import { PASSWORD, SIGNIN } from '../../support/client.js';
import { ME } from '../../support/operations.js';
import { sharedServer, startServer } from '../../support/server.js';

const APP = 'https://app.example.com';
const server = sharedServer({ settings: { cors: { origins: [APP] } } });
const overLimit = (limit: string) => ({ code: 'LIMIT_EXCEEDED', limit });
const post = (body: string) =>
  server.anonymous.fetch('/graphql', {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body,
  });

test('a body over 1 MiB is refused', async () => {
  const { status, errors } = await server.anonymous.send(ME, { padding: 'x'.repeat(2 ** 20) });
  expect([status, errors[0].extensions]).toEqual([413, overLimit('body')]);
});

test('a query may be 12 levels deep, fragments included, and introspection deeper', async () => {
  const nested = (depth: number) =>
    `{ permissionTree { ${'children { '.repeat(depth - 2)} path ${'} '.repeat(depth - 2)} } }`;
  expect(await server.root.outcome(nested(12))).toBe('OK');
  expect(await server.root.error(nested(13))).toMatchObject(overLimit('depth'));
  const spread = `{ permissionTree { children { ...Deep } } } fragment Deep on PermissionNode { ${'children { '.repeat(10)} path ${'} '.repeat(10)} }`;
  expect(await server.root.error(spread)).toMatchObject(overLimit('depth'));
  expect(await server.anonymous.outcome(getIntrospectionQuery())).toBe('OK');
});

test('a query may have 100 aliases', async () => {
  const aliased = (count: number) =>
    `{ ${Array.from({ length: count }, (_, index) => `a${index}: can(permission: "audit.read")`).join(' ')} }`;
  expect(await server.root.outcome(aliased(100))).toBe('OK');
  expect(await server.root.error(aliased(101))).toMatchObject(overLimit('aliases'));
});

test('the cost counts page sizes, also in variables, and unpaged lists', async () => {
  const query =
    'query ($first: Int) { roles(first: $first) { nodes { users(first: $first) { nodes { roles { code } } } } } }';
  expect(await server.root.outcome(query, { first: 5 })).toBe('OK');
  expect(await server.root.error(query, { first: 100 })).toMatchObject(overLimit('cost'));
  expect(
    await server.root.error('{ me { roles { users { nodes { roles { users { nodes { id } } } } } } } }'),
  ).toMatchObject(overLimit('cost'));
});

test.each([
  ['very many fields', `{ me { ${'id '.repeat(6000)} } }`],
  ['one field very many times', `{ ${'me { id } '.repeat(1200)} }`],
  ['very deep brackets', `{ can(permission: ${'['.repeat(4900)}) }`],
  [
    'fragments that double each other',
    `{ me { ...F0 } } ${Array.from({ length: 60 }, (_, n) => `fragment F${n} on User { ${n < 59 ? `...F${n + 1} ...F${n + 1}` : 'id'} }`).join(' ')}`,
  ],
  ['fragments in a circle', '{ me { ...A } } fragment A on User { ...B } fragment B on User { ...A }'],
  [
    'introspection that multiplies',
    `{ __schema { types { ${'fields { type { ofType { '.repeat(6)} name ${'} } } '.repeat(6)} } } }`,
  ],
])('a query with %s is refused', async (_, query) => {
  expect(await server.root.outcome(query)).toMatch(/^(LIMIT_EXCEEDED|GRAPHQL_(PARSE|VALIDATION)_FAILED)$/);
});

test.each(['{', '[]', '[{"query":"{__typename}"}]', '{"query":1}', 'null', ''])(
  'the body %j is a 400 in the usual shape',
  async (body) => {
    const response = await post(body);
    expect([response.status, (await response.json()).errors[0].extensions]).toEqual([
      400,
      { code: 'BAD_REQUEST' },
    ]);
  },
);

test('a wrong variable is named, and its value is not repeated', async () => {
  const error = await server.anonymous.error(SIGNIN, { input: { password: PASSWORD } });
  expect(error).toMatchObject({
    code: 'BAD_USER_INPUT',
    fields: { identifier: expect.stringMatching(/not provided/) },
  });
  expect(JSON.stringify(error)).not.toContain(PASSWORD);
});

test('a fault in the database shows a client nothing but a request id, which the log explains', async () => {
  const { signinRoot, installation, output } = await startServer();
  const root = await signinRoot();
  await installation.sql('DROP TABLE "ApiKey"');
  const { errors, headers } = await root.send('{ me { apiKeys { id } } }');
  const requestId = headers.get('x-request-id');
  expect(errors).toEqual([
    {
      message: 'Something went wrong on the server.',
      locations: expect.anything(),
      path: ['me', 'apiKeys'],
      extensions: { code: 'INTERNAL_SERVER_ERROR', requestId },
    },
  ]);
  expect(
    output()
      .split('\n')
      .find((line) => line.includes(requestId)),
  ).toMatch(/ApiKey.*does not exist/);
});

test('only allowed origins may call from a browser', async () => {
  const preflight = async (origin: string) =>
    (
      await server.anonymous.fetch('/graphql', {
        method: 'OPTIONS',
        headers: { origin, 'access-control-request-method': 'POST' },
      })
    ).headers;
  expect(Object.fromEntries(await preflight(APP))).toMatchObject({
    'access-control-allow-origin': APP,
    'access-control-allow-credentials': 'true',
  });
  expect((await preflight('https://other.example')).get('access-control-allow-origin')).toBeNull();
  expect(
    (await server.root.with({ origin: 'https://other.example' }).send(ME)).headers.get(
      'access-control-allow-origin',
    ),
  ).toBeNull();
});

test('replies are not cached, sniffed or framed', async () => {
  expect(Object.fromEntries((await server.root.send(ME)).headers)).toMatchObject({
    'cache-control': 'no-store',
    'x-content-type-options': 'nosniff',
    'x-frame-options': 'DENY',
  });
});

test('a browser gets Apollo Sandbox with a first operation', async () => {
  const page = await (await server.anonymous.fetch('/graphql', { headers: { accept: 'text/html' } })).text();
  expect(page).toMatch(/embeddable-sandbox/);
  expect(page).toContain('mutation Signin');
});

test('production has no Sandbox, no introspection and no hints, and asks for https', async () => {
  const { anonymous } = await startServer({
    env: { NODE_ENV: 'production' },
    settings: { publicUrl: 'https://auth.example.com' },
  });
  const page = await anonymous.fetch('/graphql', { headers: { accept: 'text/html' } });
  expect([page.status, page.headers.get('strict-transport-security')]).toEqual([400, 'max-age=31536000']);
  expect(await anonymous.outcome(getIntrospectionQuery())).toBe('GRAPHQL_VALIDATION_FAILED');
  expect((await anonymous.error('{ usres { totalCount } }')).message).not.toMatch(/Did you mean/);
});
