// npm run bench -- [OPTIONS] [NAME…]. docs/performance.md has the method and the options.
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { checks } from './checks.js';
import { errors } from './errors.js';
import { guard } from './guard.js';
import { imports } from './imports.js';
import { limits } from './limits.js';
import { lists } from './lists.js';
import { organizations } from './organizations.js';
import { pinSelf, Rig } from './rig.js';
import { memory, signins, start } from './sessions.js';
import { webhooks } from './webhooks.js';
import { instances, writes } from './writes.js';

const FULL = { users: 10_000, rows: 1_000_000, rounds: 5, seconds: 4, warmUp: 6, minutes: 10 };
const QUICK = { users: 100, rows: 2000, rounds: 0, seconds: 1, warmUp: 1, minutes: 0.05 };

const BENCHMARKS = {
  checks,
  signins,
  writes,
  instances,
  webhooks,
  limits,
  errors,
  lists,
  imports,
  start,
  memory,
  guard,
  organizations,
};
const ON_BOTH_CORES = [
  'signins',
  'writes',
  'instances',
  'webhooks',
  'limits',
  'errors',
  'lists',
  'imports',
  'start',
];
const { values, positionals } = parseArgs({
  options: {
    quick: { type: 'boolean' },
    'release-1.0': { type: 'boolean' },
    only: { type: 'string' },
    ...Object.fromEntries(Object.keys(FULL).map((name) => [name, { type: 'string' }])),
  },
  allowPositionals: true,
});
const unknown = positionals.find((name) => !(name in BENCHMARKS));
if (unknown)
  throw new Error(`There is no benchmark ${unknown}. Choose from: ${Object.keys(BENCHMARKS).join(', ')}.`);

const size = { ...(values.quick ? QUICK : FULL), only: new RegExp(values.only ?? '') };
for (const name of Object.keys(FULL)) size[name] = Number(values[name] ?? size[name]);

function report(name, value, { least, most } = {}) {
  const shown =
    typeof value === 'number' ? value.toLocaleString('en', { maximumSignificantDigits: 3 }) : value;
  const target = least ? `≥ ${least}` : most && `≤ ${most}`;
  const verdict =
    target && !values.quick ? `  ${value < least || value > most ? 'MISSED' : 'met'} (${target})` : '';
  console.log(`  ${name.padEnd(64)} ${shown.padStart(8)}${verdict}`);
}

console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.version}`);
for (const name of positionals.length > 0 ? positionals : Object.keys(BENCHMARKS)) {
  console.log(name);
  const rig = new Rig(values['release-1.0']);
  try {
    // PostgreSQL and Redis inherit this: the first core is the server's own, unless the work is for both.
    pinSelf(ON_BOTH_CORES.includes(name) ? '0,1' : '1');
    await rig.open();
    await BENCHMARKS[name](rig, size, report);
  } finally {
    await rig.close();
  }
}
