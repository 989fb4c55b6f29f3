import { execFileSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { newInstallation } from '../support/installation.js';
import { forThisTest, ME, startInstance } from '../support/instances.js';
import { findProgram } from '../support/programs.js';
import { fileIn } from '../support/transfer.js';

const CREATE =
  'mutation ($code: String!) { createPermission(input: { code: $code, name: "A thing" }) { id } }';

const limitFileSize = ({ child }, bytes) =>
  execFileSync(findProgram('prlimit', 'util-linux'), [`--pid=${child.pid}`, `--fsize=${bytes}:`]);

test('while SQLite cannot write, changes are UNAVAILABLE and reads go on; then it recovers', async () => {
  const installation = await forThisTest(newInstallation());
  const instance = await startInstance(installation);
  const root = await instance.signinRoot();

  limitFileSize(instance.program, 1);
  for (const code of ['thing.one', 'thing.two'])
    expect(await root.outcome(CREATE, { code })).toBe('UNAVAILABLE');
  expect(await root.outcome(ME)).toBe('OK');

  limitFileSize(instance.program, 'unlimited');
  expect(await root.outcome(CREATE, { code: 'thing.two' })).toBe('OK');
  expect(await installation.sql(`SELECT "code" FROM "Permission" WHERE "code" LIKE 'thing.%'`)).toEqual([
    { code: 'thing.two' },
  ]);
  expect(await installation.cli(['audit', 'verify'])).toMatchObject({ status: 0 });
});

test('an import stops when the SQLite file cannot grow, keeps what it reported, and can be repeated', async () => {
  const installation = await forThisTest(newInstallation());
  const path = join(installation.folder, 'data', 'doorward.db');
  const rows = Array.from({ length: 6000 }, (_, row) => `user-${row}@example.com\n`);
  const args = ['users', 'import', fileIn(installation.folder, `email\n${rows.join('')}`)];
  const stored = async () =>
    (await installation.sql(`SELECT count(*) AS n FROM "User" WHERE "email" LIKE 'user-%'`))[0].n;
  await installation.cli([...args, '--dry-run']);
  // The limit holds for each file, so a large database leaves room for the log.
  await installation.sql('CREATE TABLE "Ballast" AS SELECT zeroblob(40000000)');

  const program = installation.spawn(args);
  limitFileSize(program, statSync(path).size);
  expect([await program.exited, program.stderr]).toEqual([
    1,
    `doorward: Cannot write to the database ${path}: disk I/O error.\n`,
  ]);
  const kept = await stored();
  expect(program.stdout).toBe(`Stopped after importing ${kept} users. Another run adds the rest.\n`);

  expect(await installation.cli(args)).toMatchObject({
    status: 0,
    stdout: expect.stringContaining(`Imported ${6000 - kept} users`),
  });
  expect(await stored()).toBe(6000);
  expect(await installation.cli(['audit', 'verify'])).toMatchObject({ status: 0 });
});
