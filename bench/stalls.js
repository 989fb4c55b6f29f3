import { once } from 'node:events';
import { Worker } from 'node:worker_threads';

export const SMALL_HEAP = { NODE_OPTIONS: '--max-old-space-size=512' };

// In a thread of its own, so that building a large request does not pass for a stall of the server.
const BYSTANDER = `
  const { parentPort, workerData: { url, token } } = process.getBuiltinModule('node:worker_threads');
  const { Agent, get } = process.getBuiltinModule('node:http');
  const options = { agent: new Agent({ keepAlive: true }), headers: { authorization: 'Bearer ' + token } };
  let [longest, isAsked] = [0, false];
  parentPort.on('message', () => (isAsked = true));
  (function ask() {
    const start = performance.now();
    get(url + '/auth/check', options, (response) => response.resume().on('end', () => {
      if (response.statusCode !== 200) throw new Error('A bystander got ' + response.statusCode);
      longest = Math.max(longest, performance.now() - start);
      if (isAsked) parentPort.postMessage(longest), ([longest, isAsked] = [0, false]);
      setTimeout(ask, 2);
    }));
  })();
`;

/** Asks /auth/check every 2 ms. `longestWait` is of the time since it was last called. */
export function startBystander(url, token) {
  const worker = new Worker(BYSTANDER, { eval: true, execArgv: [], workerData: { url, token } });
  return {
    longestWait: async () => (worker.postMessage('report'), (await once(worker, 'message'))[0]),
    stop: () => worker.terminate(),
  };
}

/** Each stall is its milliseconds and a description of the request. */
export function reportStalls(report, group, stalls) {
  if (stalls.length === 0) return;
  stalls.sort(([one], [other]) => other - one);
  report(`${group}: requests`, stalls.length);
  report(`${group}: longest stall of another request, ms`, stalls[0][0], { most: 100 });
  report(`${group}: 99th percentile, ms`, stalls[Math.floor(stalls.length / 100)][0]);
  report(`${group}: requests over 100 ms`, stalls.filter(([stall]) => stall > 100).length);
  for (const [milliseconds, described] of stalls.slice(0, 5)) report(`  ${described}`, milliseconds);
}
