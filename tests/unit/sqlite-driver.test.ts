import { expect, test } from 'vitest';
import { Program } from '../support/programs.js';
import { startServer } from '../support/server.js';

// In a process of its own, whose small heap is collected soon. A forced collection would not show the fault.
const STATEMENTS_AMID_GARBAGE = `
  import { PrismaBetterSqlite3 } from './dist/storage/sqlite-driver.js';
  const connection = await new PrismaBetterSqlite3({ url: ':memory:' }).connect();
  let rows = 0;
  for (let turn = 0; turn < 100; turn++) {
    for (let count = 0; count < 20; count++)
      rows += (await connection.queryRaw({ sql: 'SELECT 1', args: [], argTypes: [] })).rows.length;
    globalThis.garbage = Array.from({ length: 20_000 }, (_, index) => ({ index }));
    await new Promise(setImmediate);
  }
  process.stdout.write(String(rows));`;

test('a process outlives the collection of its statements', async () => {
  const program = new Program(process.execPath, ['--input-type=module', '--eval', STATEMENTS_AMID_GARBAGE]);
  expect([await program.exited, program.output]).toEqual([0, '2000']);
});

test('a server holds one copy of SQLite, also once a search has run in its thread', async () => {
  const root = await (await startServer()).signinRoot();
  await root.ok('{ users(filter: { search: "root" }) { totalCount } }');
  const { sharedObjects } = process.report.getReport();
  expect(sharedObjects.filter((path) => path.includes('better-sqlite3'))).toHaveLength(1);
});
