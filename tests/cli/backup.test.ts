import { existsSync, readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { newInstallation, SECRET } from '../support/installation.js';
import { startServer } from '../support/server.js';

async function embedded() {
  const installation = await newInstallation({ postgresUrl: null, redisUrl: null });
  onTestFinished(installation.remove);
  return installation;
}

async function withUpload() {
  const server = await startServer({ installation: await embedded() });
  const [root, body] = [await server.signinRoot(), new FormData()];
  body.set('file', new Blob(['minutes of the meeting']), 'minutes.txt');
  const file = await (await root.fetch('/files', { method: 'POST', body })).json();
  return { server, root, file };
}

test('a backup taken under writes restores into an empty folder, with its sessions and uploads', async () => {
  const { server, root, file } = await withUpload();
  const [target, code] = [await embedded(), await root.newPermission()];
  const folder = target.env.DOORWARD_DATA_DIR;
  let result;
  void server.cli(['backup', folder]).then((ended) => (result = ended));
  while (!result) await root.newPermission();
  expect(result).toMatchObject({ status: 0, stderr: '' });
  expect(readdirSync(folder).sort()).toEqual(['doorward.db', 'secret', 'uploads']);
  expect(['.', 'doorward.db', 'secret'].map((name) => statSync(join(folder, name)).mode & 0o077)).toEqual([
    0, 0, 0,
  ]);

  const restored = (await startServer({ installation: target })).anonymous.as(root.token);
  expect(await restored.can(code)).toBe(true);
  expect(await (await restored.fetch(`/files/${file.id}`)).text()).toBe('minutes of the meeting');
  const [verified, again] = await Promise.all([
    target.cli(['audit', 'verify']),
    server.cli(['backup', folder]),
  ]);
  expect(verified.stdout).toContain('intact');
  expect(again).toMatchObject({ status: 1, stderr: expect.stringContaining('is not empty') });
});

test('a backup leaves out the secret when told to, refuses a wrong one, names a lost upload and never migrates', async () => {
  const { server, file } = await withUpload();
  const { folder, sql } = server.installation;
  await server.stop();
  rmSync(join(folder, 'data', 'uploads', file.id));
  await sql('DELETE FROM "_prisma_migrations"');

  const [bare, wrong] = await Promise.all([
    server.cli(['backup', '--no-secret', 'bare']),
    server.cli(['backup', 'wrong'], { env: { DOORWARD_SECRET: SECRET } }),
  ]);
  expect(bare).toMatchObject({ status: 1, stderr: expect.stringContaining(`missing, such as ${file.id}`) });
  expect(readdirSync(join(folder, 'bare')).sort()).toEqual(['doorward.db', 'uploads']);
  expect(wrong).toMatchObject({ status: 1, stderr: expect.stringContaining('server secret is not the one') });
  expect(existsSync(join(folder, 'wrong'))).toBe(false);
});

test.each([
  [{}, 'There is no database at'],
  [{ DATABASE_URL: 'postgresql://127.0.0.1/unused' }, 'pg_dump'],
])('with %j there is nothing to copy', async (env, message) => {
  const { cli } = await embedded();
  expect(await cli(['backup', 'copy'], { env })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(message),
  });
});
