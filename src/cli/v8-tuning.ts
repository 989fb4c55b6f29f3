import { executionAsyncResource } from 'node:async_hooks';
import { PerformanceObserver } from 'node:perf_hooks';
import { getHeapSpaceStatistics, setFlagsFromString } from 'node:v8';

const SEMI_SPACE_BYTES = 16 * 2 ** 20;
const keptAlive: object[] = [];

/**
 * Up to Node 22, each half of the young generation stops at 16 MB. Later ones allow 64, which costs an import
 * over 100 MB. That limit can only be set at launch, but the rate of growth can be changed at any time.
 */
function limitYoungGeneration(): void {
  const launchFlags = [...process.execArgv, process.env.NODE_OPTIONS].join(' ');
  if (parseInt(process.versions.node) <= 22 || /max[-_]semi[-_]space[-_]size/.test(launchFlags)) return;
  // After every collection, as an idle process shrinks the space and must be able to grow it again.
  new PerformanceObserver(() => {
    const young = getHeapSpaceStatistics().find((space) => space.space_name === 'new_space');
    const capacity = young ? young.space_used_size + young.space_available_size : 0;
    setFlagsFromString(`--semi-space-growth-factor=${capacity * 2 > SEMI_SPACE_BYTES ? 1 : 2}`);
  }).observe({ type: 'gc' });
}

/** For the command alone: the library leaves an application's process as it is. */
export function tuneV8(): void {
  // V8 would optimise Prisma's WebAssembly during the start, for a second of a core and over 100 MB.
  setFlagsFromString('--wasm-tiering-budget=500000000');
  // It would also let garbage grow to several times what is alive.
  setFlagsFromString('--heap-growing-percent=30');
  // While the caches fill, it would learn to put a request's objects among the long-lived ones.
  setFlagsFromString('--no-allocation-site-pretenuring');
  limitYoungGeneration();
  // A collection that finds no record of `nextTick` alive drops their shape, and V8 then makes each one
  // the slow way for good: a twentieth of the time of /auth/check.
  process.nextTick(() => keptAlive.push(executionAsyncResource()));
}
