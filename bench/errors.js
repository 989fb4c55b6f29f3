import { sendRaw } from '../tests/support/oversized.ts';
import { seed } from './seed.js';
import { reportStalls, SMALL_HEAP, startBystander } from './stalls.js';

const FAILING_FIELDS = ['denied', 'thrown', 'rejected', 'withStatus', 'unexpected'];
const MOST_ERRORS = 50_000;
const FAILING_LISTS = [
  { rows: 100, aliases: 3 },
  { rows: 5000, aliases: 1 },
  { rows: 500, aliases: 100 },
  { rows: 5000, aliases: 100 },
];

export async function errors(rig, { rounds }, report) {
  const env = await rig.doorwardEnv('postgres', SMALL_HEAP);
  const { root } = await seed(rig, env, 0);
  const server = await rig.serve(['bench/failing-application.js'], env, '0,1');
  const [bystander, stalls] = [startBystander(server.url, root.token), []];
  try {
    for (const field of FAILING_FIELDS) {
      for (const { rows, aliases } of rounds > 0 ? FAILING_LISTS : FAILING_LISTS.slice(0, 1)) {
        const selection = Array.from({ length: aliases }, (_, index) => `a${index}: ${field}`);
        const body = JSON.stringify({ query: `{ rows(count: ${rows}) { ${selection} } }` });
        const headers = { 'content-type': 'application/json' };
        const { text } = await sendRaw(server.url, null, { method: 'POST', path: '/graphql', headers, body });
        const described = `${field}, ${aliases} in each of ${rows} rows`;
        stalls.push([await bystander.longestWait(), described]);
        const found = JSON.parse(text).errors;
        const isRight =
          rows * aliases > MOST_ERRORS
            ? found[0].extensions.limit === 'errors'
            : found.length === rows * aliases;
        if (!isRight) throw new Error(`${described}: ${text.slice(0, 300)}`);
      }
    }
  } finally {
    await bystander.stop();
  }
  reportStalls(report, 'failing fields', stalls);
  report('peak memory, MB', server.peakMemory());
}
