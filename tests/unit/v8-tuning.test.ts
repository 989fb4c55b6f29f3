import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';

// Objects that outlive a few collections, as an import's batches do, make the young generation grow.
const CHURN = `
  import { GCProfiler } from 'node:v8';
  import { tuneV8 } from '${new URL('../../src/cli/v8-tuning.ts', import.meta.url)}';
  tuneV8();
  const profiler = new GCProfiler();
  profiler.start();
  const batches = [];
  for (let turn = 0; turn < 600; turn++) {
    batches[turn % 20] = Array.from({ length: 10_000 }, (_, row) => ({ turn, row }));
    await new Promise(setImmediate);
  }
  // Read as each collection ends: while a full one marks, Node 24 lends the space further pages.
  const sizes = profiler.stop().statistics.map(({ afterGC }) => {
    const young = afterGC.heapSpaceStatistics.find((space) => space.spaceName === 'new_space');
    return young.spaceUsedSize + young.spaceAvailableSize;
  });
  // Page headers take a little of the space.
  process.stdout.write(String(Math.ceil(Math.max(...sizes) / 2 ** 20)));`;

async function semiSpaceMegabytes({ flags = [], NODE_OPTIONS = '' } = {}) {
  const args = [...flags, '--import', 'tsx', '--input-type=module', '--eval', CHURN];
  const { stdout, stderr } = await promisify(execFile)(process.execPath, args, { env: { NODE_OPTIONS } });
  // V8 reports a flag that it does not know there, and carries on.
  expect(stderr).toBe('');
  return Number(stdout);
}

test('the command keeps the young generation at one size on every version of Node', async () => {
  expect(await semiSpaceMegabytes()).toBe(16);
});

test('the size holds when marking is slow, as on a busy machine', async () => {
  expect(await semiSpaceMegabytes({ flags: ['--no-concurrent-marking'] })).toBe(16);
});

test.each([{ flags: ['--max-semi-space-size=32'] }, { NODE_OPTIONS: '--max_semi_space_size=32' }])(
  'a size that the operator chose stands: %j',
  async (choice) => expect(await semiSpaceMegabytes(choice)).toBe(32),
);
