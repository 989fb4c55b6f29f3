import { executionAsyncResource } from 'node:async_hooks';
import { setFlagsFromString } from 'node:v8';

const keptAlive: object[] = [];

/** For the command alone: the library leaves an application's process as it is. */
export function tuneV8(): void {
  // V8 would optimise Prisma's WebAssembly during the start, for a second of a core and over 100 MB.
  setFlagsFromString('--wasm-tiering-budget=500000000');
  // It would also let garbage grow to several times what is alive.
  setFlagsFromString('--heap-growing-percent=30');
  // While the caches fill, it would learn to put a request's objects among the long-lived ones.
  setFlagsFromString('--no-allocation-site-pretenuring');
  // A collection that finds no record of `nextTick` alive drops their shape, and V8 then makes each one
  // the slow way for good: a twentieth of the time of /auth/check.
  process.nextTick(() => keptAlive.push(executionAsyncResource()));
}
