import { mkdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { newInstallation, SECRET } from '../../support/installation.js';
import { signUp } from '../../support/mail-log.js';
import { startServer } from '../../support/server.js';

const NEW_SECRET = 'another-secret-of-at-least-32-characters';

test('a wrong secret stops the start, and a changed one signs nobody out', async () => {
  const first = await startServer({ env: { DOORWARD_SECRET: SECRET } });
  const { installation } = first;
  const root = await first.signinRoot();
  first.smtp.refusal = 451;
  const email = await signUp(first.anonymous);
  await first.stop();
  const start = (env) => startServer({ installation, env });
  const wrong = /The server secret is not the one .* DOORWARD_PREVIOUS_SECRET/;

  await expect(start({ DOORWARD_SECRET: NEW_SECRET })).rejects.toThrow(wrong);
  await (await start({ DOORWARD_SECRET: NEW_SECRET, DOORWARD_PREVIOUS_SECRET: SECRET })).stop();
  await expect(start({ DOORWARD_SECRET: SECRET })).rejects.toThrow(wrong);

  const changed = await start({ DOORWARD_SECRET: NEW_SECRET });
  const client = changed.anonymous.as(root.token);
  expect(await client.outcome('{ me { id } }')).toBe('OK');
  const refresh = 'mutation ($token: String!) { refreshToken(refreshToken: $token) { accessToken } }';
  expect(await client.outcome(refresh, { token: root.refreshToken })).toBe('OK');
  changed.clock.advance('5m');
  expect(await changed.mailTo(email)).toHaveLength(1);
});

test('PostgreSQL needs a secret', async () => {
  const env = { DATABASE_URL: 'postgresql://127.0.0.1/unused', DOORWARD_SECRET: undefined };
  await expect(startServer({ env })).rejects.toThrow(/PostgreSQL needs DOORWARD_SECRET/);
});

test('the secret file is private, never empty, and not made again when it is lost', async () => {
  const installation = await newInstallation({ postgresUrl: null, redisUrl: null });
  onTestFinished(installation.remove);
  const file = join(installation.folder, 'data', 'secret');
  mkdirSync(join(installation.folder, 'data'));
  writeFileSync(file, '\n');
  await expect(startServer({ installation })).rejects.toThrow(/must hold a secret of at least 32/);

  rmSync(file);
  await (await startServer({ installation })).stop();
  expect(statSync(file).mode & 0o777).toBe(0o600);
  rmSync(file);
  await expect(startServer({ installation })).rejects.toThrow(`Restore ${file}`);
});
