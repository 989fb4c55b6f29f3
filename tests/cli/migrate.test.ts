import { expect, onTestFinished, test } from 'vitest';
import { newInstallation } from '../support/installation.js';
import { startServer } from '../support/server.js';

test('a server that may not migrate waits for `migrate`, and refuses a database of a newer release', async () => {
  const installation = await newInstallation();
  onTestFinished(installation.remove);
  const env = { DOORWARD_DATABASE_MIGRATE: 'false' };
  const start = () => startServer({ installation, env });

  await expect(start()).rejects.toThrow('The database needs migrating. Run: doorward migrate');
  expect(await installation.cli(['migrate'], { env })).toEqual({
    status: 0,
    stdout: 'The database is up to date.\n',
    stderr: '',
  });
  const server = await start();
  expect(await (await server.signinRoot()).can('users.read')).toBe(true);
  await server.stop();

  await installation.sql(
    `INSERT INTO "_prisma_migrations" ("id", "checksum", "migration_name") VALUES ('1', '', '29990101000000_future')`,
  );
  expect(await installation.cli(['serve'])).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^doorward: .*29990101000000_future.*newer release.*\n$/),
  });

  await installation.sql(`DELETE FROM "_prisma_migrations" WHERE "id" = '1'`);
  await installation.sql(`UPDATE "_prisma_migrations" SET "checksum" = 'other'`);
  await expect(start()).rejects.toThrow(/was edited after it was applied/);
});
