import { expect, test } from 'vitest';
import { signUp } from '../../support/mail-log.js';
import { startServer } from '../../support/server.js';

const MANY = 'WITH RECURSIVE many (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM many WHERE n < 2500)';

test('what has run out is purged in batches, and what is live stays', async () => {
  const server = await startServer({ env: { DOORWARD_DATABASE_LOG_SQL: 'true' } });
  const { sql } = server.installation;
  const count = async (table) => Number((await sql(`SELECT count(*) AS n FROM "${table}"`))[0].n);
  const abandoned = await server.signinRoot();
  await server.mailTo(await signUp(server.anonymous));
  await server.anonymous.ok('mutation ($email: String!) { forgotPassword(email: $email) }', {
    email: abandoned.email,
  });
  await server.jobs.mail.run();
  await sql(`${MANY} INSERT INTO "Session"
    ("id", "userId", "familyHash", "tokenHash", "spentTokens", "createdAt", "lastRefreshedAt", "expiresAt")
    SELECT 's' || n, "userId", 'f' || n, '', '', "createdAt", "createdAt", "expiresAt" FROM many, "Session"`);
  await sql(`${MANY} INSERT INTO "KnownAddress" ("userId", "network", "lastSeenAt")
    SELECT "userId", 'n' || n, "createdAt" FROM many, "Session" WHERE "id" = 's1'`);
  await sql(`${MANY} INSERT INTO "RateCounter" SELECT 'k' || n, 1, 0 FROM many`);

  await server.jobs.purge.run();
  const tables = ['Session', 'EmailVerification', 'PasswordReset', 'EmailLog', 'RateCounter'];
  expect(await Promise.all(tables.map(count))).toEqual([2501, 1, 1, 2, 0]);

  server.clock.advance('91d');
  const live = await server.signinRoot();
  const [entries, logged] = [await count('AuditLog'), server.output().length];
  await server.jobs.purge.run();
  expect(await Promise.all(tables.map(count))).toEqual([1, 0, 0, 0, 0]);
  expect(await count('KnownAddress')).toBe(1);
  expect(await count('AuditLog')).toBeGreaterThanOrEqual(entries);
  expect(
    server
      .output()
      .slice(logged)
      .match(/DELETE FROM \S*Session/g).length,
  ).toBeGreaterThanOrEqual(3);
  expect(await live.outcome('{ me { id } }')).toBe('OK');
});
