import { PASSWORD, SIGNIN } from '../support/client.js';
import type { TestServer } from '../support/server.js';

const PERMISSIONS = {
  'order.read': 'View orders',
  'order.refund': 'Refund orders',
  'order.ship': 'Ship orders',
  'product.read': 'View products',
  'product.update': 'Edit products',
  'product.cost.read': 'See purchase costs',
};
const ROLES = [
  { code: 'support', name: 'Support', permissions: ['order.read', 'users.read'], inherits: ['user'] },
  {
    code: 'operator',
    name: 'Operator',
    permissions: ['product.*', 'order.ship'],
    inherits: ['user'],
    maxUsers: 5,
  },
  {
    code: 'manager',
    name: 'Manager',
    permissions: ['order.refund'],
    inherits: ['support', 'operator'],
    maxUsers: 2,
  },
];
const PEOPLE = [
  ['Jonas', 'Weber', 'operator'],
  ['Priya', 'Raman', 'manager'],
  ['Tomás', 'Ortega', 'support'],
  ['Aiko', 'Tanaka', 'operator'],
  ['Maximiliane', 'Featherstonehaugh-Cholmondeley', 'user'],
  ['Mira', 'Novak', 'admin'],
];

/** Fills a server with made-up data, so that every page has something to show. */
export async function addSampleCompany(server: TestServer) {
  const root = await server.signinRoot();
  for (const [code, name] of Object.entries(PERMISSIONS)) {
    await root.ok('mutation ($input: CreatePermissionInput!) { createPermission(input: $input) { id } }', {
      input: { code, name },
    });
  }
  for (const { permissions, ...role } of ROLES) await root.newRole(permissions, role);
  const people = [];
  for (const [firstName, lastName, role] of PEOPLE) {
    const email = `${firstName}.${lastName}@example.com`.toLowerCase().replace('á', 'a');
    people.push(await root.newUser({ firstName, lastName, email, roles: [role], metadata: { team: role } }));
  }
  const [manager, admin] = [people[1], people.at(-1)];
  await admin.ok('mutation { createUser(input: { email: "lena.berg@example.com" }) { id } }');
  await server.mailTo('lena.berg@example.com');
  await admin.ok('mutation ($input: AssignRoleInput!) { assignRole(input: $input) { id } }', {
    input: { userId: manager.id, role: 'support', expiresAt: new Date(Date.now() + 30 * 86_400_000) },
  });
  await server.anonymous.outcome(SIGNIN, { input: { identifier: manager.email, password: 'not-the-one' } });
  await admin.ok('mutation ($input: CreateApiKeyInput!) { createApiKey(input: $input) { secret } }', {
    input: { name: 'Nightly export', password: PASSWORD, permissions: ['users.read', 'audit.read'] },
  });
  const body = new FormData();
  body.set('file', new File(['sku,price\n'.repeat(900)], 'Price list.csv'));
  await admin.fetch('/files', { method: 'POST', body });
  return { admin, manager };
}
