import { execFile } from 'node:child_process';
import { Agent, request } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { findProgram } from '../tests/support/programs.ts';

export const CONNECTIONS = 32;
const agent = new Agent({ keepAlive: true });

/** Without the first round, which is the warm-up, unless a quick run has no other. */
export const counted = (rounds) => (rounds.length > 1 ? rounds.slice(1) : rounds);
export const median = (values) => quantile(values, 0.5);
export const quantile = (values, share) =>
  values.toSorted((one, other) => one - other)[
    Math.min(values.length - 1, Math.floor(values.length * share))
  ];

/** Requests a second, from wrk on the second core. One failed request fails the benchmark. */
export async function wrk({ url, credentials, body = '', expected = '' }, seconds) {
  const options = ['-t1', `-c${CONNECTIONS}`, `-d${seconds}s`, '-s', 'bench/in-turn.lua'];
  const { stdout } = await promisify(execFile)('taskset', [
    '-c',
    '1',
    findProgram('wrk', 'wrk'),
    ...options,
    url,
    '--',
    credentials,
    expected,
    body,
  ]);
  const result = JSON.parse(stdout.trim().split('\n').at(-1));
  if (result.failed > 0 || result.replies === 0)
    throw new Error(`${result.failed} of ${result.replies} requests to ${url} failed.`);
  return result.replies / result.seconds;
}

/** The whole reply. Lighter than `fetch`, which would take the server's time where both share the cores. */
export function send(url, token, query, variables) {
  const headers = { 'content-type': 'application/json', ...(token && { authorization: `Bearer ${token}` }) };
  return new Promise((resolve, reject) => {
    const sent = request(`${url}/graphql`, { method: 'POST', agent, headers }, (response) => {
      let text = '';
      response.setEncoding('utf8').on('data', (chunk) => (text += chunk));
      response.on('end', () => resolve(JSON.parse(text)));
    });
    sent.on('error', reject).end(JSON.stringify({ query, variables }));
  });
}

/** The value of the first root field. An error fails the benchmark. */
export async function call(...request) {
  const { data, errors } = await send(...request);
  if (errors) throw new Error(`${request[2]} failed: ${JSON.stringify(errors[0])}`);
  return Object.values(data)[0];
}

/** Calls a second, with each connection waiting for its answer. For work that needs the last reply, as wrk cannot. */
export async function closedLoop(seconds, work, connections = CONNECTIONS) {
  const start = performance.now();
  let count = 0;
  const loop = async () => {
    while (performance.now() < start + seconds * 1000) await work(count++);
  };
  await Promise.all(Array.from({ length: connections }, loop));
  return count / ((performance.now() - start) / 1000);
}

/** Starts calls at a fixed rate. Each one's milliseconds count from when it was due, so that a stall is not hidden. */
export async function steady(seconds, perSecond, work) {
  const [start, calls] = [performance.now(), []];
  for (let index = 0; index < seconds * perSecond; index++) {
    const due = start + (index * 1000) / perSecond;
    if (due > performance.now()) await sleep(due - performance.now());
    const timed = work(index).then(() => performance.now() - due);
    timed.catch(() => {});
    calls.push(timed);
  }
  return Promise.all(calls);
}

export async function timed(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}
