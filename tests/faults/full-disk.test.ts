import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { newInstallation } from '../support/installation.js';
import { forThisTest, ME, startInstance } from '../support/instances.js';
import { findProgram } from '../support/programs.js';

const CREATE =
  'mutation ($code: String!) { createPermission(input: { code: $code, name: "A thing" }) { id } }';

test('while SQLite cannot write, changes are UNAVAILABLE and reads go on; then it recovers', async () => {
  const installation = await forThisTest(newInstallation());
  const instance = await startInstance(installation);
  const root = await instance.signinRoot();
  const limitFileSize = (bytes) =>
    execFileSync(findProgram('prlimit', 'util-linux'), [
      `--pid=${instance.program.child.pid}`,
      `--fsize=${bytes}:`,
    ]);

  limitFileSize(1);
  for (const code of ['thing.one', 'thing.two'])
    expect(await root.outcome(CREATE, { code })).toBe('UNAVAILABLE');
  expect(await root.outcome(ME)).toBe('OK');

  limitFileSize('unlimited');
  expect(await root.outcome(CREATE, { code: 'thing.two' })).toBe('OK');
  expect(await installation.sql(`SELECT "code" FROM "Permission" WHERE "code" LIKE 'thing.%'`)).toEqual([
    { code: 'thing.two' },
  ]);
  expect(await installation.cli(['audit', 'verify'])).toMatchObject({ status: 0 });
});
