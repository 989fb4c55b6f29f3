const LONG_STEP_MS = 5;
/** After a long step, the requests that waited get half as long for their round trips to Redis or the database. */
const LONGEST_PAUSE_MS = 20;

const waiting: (() => void)[] = [];
let isReleasing = false;

function release(): void {
  const next = waiting.shift();
  if (!next) return void (isReleasing = false);
  const releasedAt = performance.now();
  next();
  setImmediate(() => {
    const taken = performance.now() - releasedAt;
    if (taken > LONG_STEP_MS) setTimeout(release, Math.min(taken / 2, LONGEST_PAUSE_MS));
    else release();
  });
}

/**
 * Await it before a step that may take milliseconds. Such steps run one at a time with other work between them,
 * so that many of them, from one request or from several, never add up to a stall.
 */
export function takeTurn(): Promise<void> {
  if (!isReleasing) setImmediate(release);
  isReleasing = true;
  return new Promise((resolve) => waiting.push(resolve));
}
