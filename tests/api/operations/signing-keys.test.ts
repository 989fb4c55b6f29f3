import { createLocalJWKSet, decodeProtectedHeader, jwtVerify } from 'jose';
import { expect, test } from 'vitest';
import { startServer } from '../../support/server.js';

const ME = '{ me { id } }';
const keySetOf = async (server) => (await server.anonymous.fetch('/.well-known/jwks.json')).json();
const published = async (server) => (await keySetOf(server)).keys.map(({ kid }) => kid);
const kidOf = ({ token }) => decodeProtectedHeader(token).kid;

test('keys rotate on schedule, unnoticed by a verifier that cached them, and outlast a restart', async () => {
  const env = { DOORWARD_TOKEN_KEY_ROTATION: '1h' };
  const server = await startServer({ env });
  const cached = await keySetOf(server);
  expect(Object.keys(cached.keys[0]).sort()).toEqual(['alg', 'e', 'kid', 'kty', 'n', 'use']);

  server.clock.advance('55m');
  await server.jobs.keys.run();
  expect(await keySetOf(server)).toEqual(cached);
  const before = await server.signinRoot();
  server.clock.advance('5m');
  await server.jobs.keys.run();
  const after = await server.signinRoot();

  expect(kidOf(after)).not.toBe(kidOf(before));
  for (const client of [before, after]) {
    await jwtVerify(client.token, createLocalJWKSet(cached), { currentDate: server.clock.now() });
    expect(await client.outcome(ME)).toBe('OK');
  }

  await server.stop();
  const again = await startServer({ env, installation: server.installation, clock: server.clock });
  expect(await again.anonymous.as(before.token).outcome(ME)).toBe('OK');
  expect(await published(again)).toHaveLength(3);
  again.clock.advance('17m');
  expect(await published(again)).toHaveLength(2);
  expect(await published(again)).not.toContain(kidOf(before));
});

test('`keys rotate` keeps tokens for as long as the server lets them live, and `keys revoke` kills them', async () => {
  const server = await startServer({ settings: { token: { accessTtl: '2h' } } });
  const before = await server.signinRoot();
  const { stdout } = await server.cli(['keys', 'rotate']);
  const after = await server.signinRoot();
  expect(stdout).toMatch(
    new RegExp(`^${kidOf(before)}  retired .*\n${kidOf(after)}  current .*\n\\w+  next .*\n$`),
  );
  server.clock.advance('1h');
  expect([await before.outcome(ME), await after.outcome(ME)]).toEqual(['OK', 'OK']);

  expect(await server.cli(['keys', 'revoke', kidOf(after)])).toMatchObject({ status: 0 });
  expect([await before.outcome(ME), await after.outcome(ME)]).toEqual(['OK', 'INVALID_TOKEN']);
  expect(await published(server)).not.toContain(kidOf(after));
  const { accessToken } = await after.ok(
    'mutation ($token: String!) { refreshToken(refreshToken: $token) { accessToken } }',
    { token: after.refreshToken },
  );
  expect(await after.as(accessToken).outcome(ME)).toBe('OK');

  const [unknown, listed] = await Promise.all([
    server.cli(['keys', 'revoke', 'f00']),
    server.cli(['keys', 'list']),
  ]);
  expect(unknown).toMatchObject({ status: 1, stderr: 'doorward: There is no signing key f00.\n' });
  expect(listed.stdout).toContain(`${kidOf({ token: accessToken })}  current`);
});
