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
import { reportStalls, SMALL_HEAP, startBystander } from './stalls.js';

const SIZES = { 1: (most) => most, 10: (most) => most * 10 };
const STRIDE_OF_A_QUICK_RUN = 199;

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
    ...SMALL_HEAP,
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

  const bystander = startBystander(server.url, users[1].token);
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
            stalls.push([await bystander.longestWait(), described]);
          }
        }
      }
      reportStalls(report, group, stalls);
    }
  } finally {
    await bystander.stop();
  }
  report('peak memory, MB', server.peakMemory());
  if (faults.length > 0) throw new Error(`${faults.length} bad answers:\n${faults.slice(0, 40).join('\n')}`);
}
