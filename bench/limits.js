import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { createServer } from '../dist/index.js';
import { OPTIONAL_FEATURES } from '../dist/server/features.js';
import {
  argumentCases,
  faultIn,
  queryCases,
  routeCases,
  routesOf,
  sendRaw,
} from '../tests/support/oversized.ts';
import { call } from './load.js';
import { LARGE_POLICY, seed } from './seed.js';

const SIZES = { 1: (most) => most, 10: (most) => most * 10 };
const STRIDE_OF_A_QUICK_RUN = 199;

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

async function surface(rig) {
  const settings = { dataDir: rig.newPath('data'), password: { bcryptCost: 4 }, features: OPTIONAL_FEATURES };
  const doorward = await createServer({ settings, env: {}, cwd: rig.folder, output: { write() {} } });
  const routes = await routesOf(doorward);
  await doorward.close();
  return { schema: doorward.schema, routes };
}

export async function limits(rig, { rounds, only }, report) {
  const { schema, routes } = await surface(rig);
  const env = await rig.doorwardEnv('postgres', {
    NODE_OPTIONS: '--max-old-space-size=512',
    DOORWARD_FEATURES: OPTIONAL_FEATURES.join(),
    DOORWARD_GRAPHQL_INTROSPECTION: 'true',
    DOORWARD_PASSWORD_BCRYPT_COST: '4',
    DOORWARD_RATE_LIMIT_ENABLED: 'false',
    DOORWARD_TRUST_PROXY: '127.0.0.1',
  });
  const policy = {
    permissions: LARGE_POLICY.permissions.slice(0, 1000),
    roles: [
      ...LARGE_POLICY.roles.slice(0, 100),
      { code: 'member' },
      { code: 'reader', permissions: ['users.read'] },
    ],
  };
  const { root, users } = await seed(rig, env, 120, {
    policy,
    roleOf: (index) => (index === 3 ? 'reader' : 'user'),
  });
  const server = await rig.doorward(env, '0,1');
  const metadata = { notes: Array.from({ length: 2500 }, (_, index) => index) };
  for (const { id } of users)
    await call(
      server.url,
      root.token,
      'mutation ($id: ID!, $metadata: JSON) { updateUser(id: $id, input: { metadata: $metadata }) { id } }',
      { id, metadata },
    );

  const bystander = new Worker(BYSTANDER, {
    eval: true,
    execArgv: [],
    workerData: { url: server.url, token: users[1].token },
  });
  const longestWait = async () => (bystander.postMessage('report'), (await once(bystander, 'message'))[0]);
  const groups = {
    arguments: argumentCases(schema, { userId: users[0].id, role: 'member', permission: 'thing0.act0' }),
    queries: queryCases(),
    'URLs, headers and forms': routeCases(routes),
  };
  const faults = [];
  try {
    for (const [group, all] of Object.entries(groups)) {
      const chosen = all.filter(({ name }) => only.test(name));
      const cases = rounds > 0 ? chosen : chosen.filter((_, index) => index % STRIDE_OF_A_QUICK_RUN === 0);
      const stalls = [];
      const callers = { anonymous: null, 'signed in': root.token };
      // This caller may list users, but is denied several fields of each.
      if (group === 'queries') callers['with users.read'] = users[2].token;
      for (const { name, build } of cases) {
        for (const [factor, size] of Object.entries(SIZES)) {
          const request = build(size);
          for (const [caller, token] of Object.entries(callers)) {
            const described = `${name}, ${factor}×, ${caller}`;
            const fault = await sendRaw(server.url, token, request).then(faultIn, ({ message }) => message);
            if (fault) faults.push(`${described}: ${fault}`);
            stalls.push([await longestWait(), described]);
          }
        }
      }
      stalls.sort(([one], [other]) => other - one);
      report(`${group}: requests`, stalls.length);
      report(`${group}: longest stall of another request, ms`, stalls[0]?.[0] ?? 0, { most: 100 });
      report(`${group}: 99th percentile, ms`, stalls[Math.floor(stalls.length / 100)]?.[0] ?? 0);
      report(`${group}: requests over 100 ms`, stalls.filter(([stall]) => stall > 100).length);
      for (const [milliseconds, described] of stalls.slice(0, 5)) report(`  ${described}`, milliseconds);
    }
  } finally {
    await bystander.terminate();
  }
  report('peak memory, MB', server.peakMemory());
  if (faults.length > 0) throw new Error(`${faults.length} bad answers:\n${faults.slice(0, 40).join('\n')}`);
}
