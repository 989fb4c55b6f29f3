import { createRemoteJWKSet, jwtVerify } from 'jose';
import { expect, test } from 'vitest';
import { PASSWORD, SIGNIN } from '../support/client.js';
import { startServer } from '../support/server.js';

test('a user signs up, verifies, signs in, gets a role and resets their password', async () => {
  const server = await startServer();
  const { anonymous } = server;
  const email = 'mira@example.com';

  const { user } = await anonymous.ok(
    'mutation ($input: SignupInput!) { signup(input: $input) { user { id email isVerified roles { code } } } }',
    {
      input: { email, password: PASSWORD, firstName: 'Mira' },
    },
  );
  expect(user).toMatchObject({ email, isVerified: false, roles: [{ code: 'user' }] });
  expect(await anonymous.outcome(SIGNIN, { input: { identifier: email, password: PASSWORD } })).toBe(
    'EMAIL_NOT_VERIFIED',
  );

  const verified = await anonymous.ok('mutation ($token: String!) { verifyEmail(token: $token) { email } }', {
    token: await server.linkToken(email),
  });
  expect(verified).toEqual({ email });

  const mira = await anonymous.signin(email);
  const keySet = createRemoteJWKSet(new URL('/.well-known/jwks.json', server.url));
  const { payload } = await jwtVerify(mira.token, keySet, {
    issuer: 'doorward',
    audience: 'doorward',
    algorithms: ['RS256'],
  });
  expect(payload).toMatchObject({ sub: user.id, user_id: user.id, email, roles: ['user'] });
  expect(payload.exp - payload.iat).toBe(900);
  const permissions = async () =>
    (await mira.ok('{ me { permissions { code } } }')).permissions.map(({ code }) => code);
  expect(await permissions()).toEqual(['users.read.self', 'users.write.self']);

  const root = await server.signinRoot();
  await root.ok('mutation ($id: ID!) { assignRole(input: { userId: $id, role: "admin" }) { id } }', {
    id: user.id,
  });
  expect(await permissions()).toContain('audit.read');

  const entries = await mira.ok(
    'query ($id: String!) { auditLogs(filter: { actionType: "role.assign", resourceId: $id }) { nodes { actor { email } metadata ipAddress } } }',
    { id: user.id },
  );
  expect(entries.nodes).toEqual([
    { actor: { email: root.email }, metadata: { role: 'admin', expiresAt: null }, ipAddress: '127.0.0.1' },
  ]);

  await anonymous.ok('mutation ($email: String!) { forgotPassword(email: $email) }', { email });
  await anonymous.ok('mutation ($input: ResetPasswordInput!) { resetPassword(input: $input) { email } }', {
    input: { token: await server.linkToken(email), newPassword: 'tulip-garden-77' },
  });
  expect(await mira.outcome('{ me { id } }')).toBe('SESSION_NOT_FOUND');
  expect((await anonymous.signin(email, 'tulip-garden-77')).id).toBe(user.id);
});
