import pLimit, { type LimitFunction } from 'p-limit';
import { unavailable } from './errors.js';

/** Bounds the work under way and the queue behind it, so that overload is refused and never piles up. */
export class Gate {
  private readonly limit: LimitFunction;

  constructor(private readonly bounds: { concurrency: number; maxWaiting: number; maxWaitMs: number }) {
    this.limit = pLimit(bounds.concurrency);
  }

  run<T>(work: () => Promise<T>): Promise<T> {
    const busy = (): Error => unavailable('The server is busy. Try again shortly.');
    if (this.limit.pendingCount >= this.bounds.maxWaiting) return Promise.reject(busy());
    const queuedAt = performance.now();
    return this.limit(() =>
      performance.now() - queuedAt > this.bounds.maxWaitMs ? Promise.reject(busy()) : work(),
    );
  }
}
