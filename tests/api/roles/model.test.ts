import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as op from '../../support/operations.js';
import { startServer } from '../../support/server.js';

const CATALOGUE = [
  'doc.read',
  'doc.read.old',
  'doc.write',
  'pay.send',
  'audit.read',
  'rbac.assign',
  'rbac.write',
  'rbac.delegate',
];
const GRANTS = [...CATALOGUE, 'doc.*', 'doc.read.*', 'rbac.*', '*'];
const OWN_ROLES = ['a', 'b', 'c', 'd'];
const USERS = 4;
const HOUR = 3_600_000;

/** Access as the docs describe it, written without any of the server's code. */
class Model {
  roles = new Map([
    ['super-admin', { grants: ['*'], inherits: [], isActive: true }],
    ['admin', { grants: ['rbac.*', 'audit.read'], inherits: [], isActive: true }],
  ]);
  /** For each user, when each of their roles ends. */
  held = Array.from({ length: USERS }, (_, user) => new Map(user === 0 ? [['super-admin', Infinity]] : []));
  now = Date.UTC(2031, 0, 1);

  grantsOf(code) {
    const role = this.roles.get(code);
    return role?.isActive
      ? [...role.grants, ...role.inherits.flatMap((parent) => this.grantsOf(parent))]
      : [];
  }

  permissionsOf(user) {
    const grants = [...this.held[user]]
      .filter(([, until]) => until > this.now)
      .flatMap(([code]) => this.grantsOf(code));
    return CATALOGUE.filter((code) =>
      grants.some((grant) => grant === code || (grant.endsWith('*') && code.startsWith(grant.slice(0, -1)))),
    );
  }

  mayGive(user) {
    const own = this.permissionsOf(user);
    return own.includes('rbac.delegate')
      ? [...own, ...CATALOGUE.filter((code) => /^(doc|pay)\./.test(code))]
      : own;
  }
}

const user = fc.nat(USERS - 1);
const anyRole = fc.constantFrom(...OWN_ROLES, ...OWN_ROLES, 'admin', 'super-admin');
const steps = fc.record({
  kind: fc.constantFrom(
    'create',
    'create',
    'assign',
    'assign',
    'assign',
    'remove',
    'setRoles',
    'grant',
    'revoke',
    'setGrants',
    'inherit',
    'switch',
    'delete',
    'wait',
  ),
  actor: user,
  target: user,
  own: fc.constantFrom(...OWN_ROLES),
  role: anyRole,
  roles: fc.uniqueArray(anyRole, { maxLength: 2 }),
  grants: fc.uniqueArray(fc.constantFrom(...GRANTS), { maxLength: 3 }),
  flag: fc.boolean(),
});

/** Gives the users different powers, again and again, so that the random steps are neither all refused nor all allowed. */
const OPENING = [
  ...['a', 'b'].map((own) => ({ kind: 'delete', own })),
  { kind: 'create', own: 'a', grants: ['rbac.assign', 'rbac.write', 'doc.read'] },
  { kind: 'create', own: 'b', grants: ['rbac.assign', 'doc.*'] },
  { kind: 'create', own: 'c', grants: [] },
  ...['admin', 'a', 'b'].map((role, index) => ({ kind: 'setRoles', roles: [role], target: index + 1 })),
].map((step) => ({ actor: 0, target: 0, ...step }));

/** The request of a step, and what it does to the model if the server accepts it. */
function plan(model: Model, { kind, target, own, role, roles, grants, flag }, userId: string) {
  const [held, edited] = [model.held[target], model.roles.get(own)];
  const until = flag ? Infinity : model.now + HOUR;
  const live = (code) => (held.get(code) > model.now ? held.get(code) : Infinity);
  return {
    create: [
      op.CREATE_ROLE,
      { input: { code: own, name: own, permissions: grants } },
      () => model.roles.set(own, { grants, inherits: [], isActive: true }),
    ],
    assign: [
      op.ASSIGN_ROLE,
      { input: { userId, role, expiresAt: flag ? null : new Date(until) } },
      () => held.set(role, until),
    ],
    remove: [op.REMOVE_ROLE, { input: { userId, role } }, () => held.delete(role)],
    setRoles: [
      op.SET_USER_ROLES,
      { userId, roles },
      () => (model.held[target] = new Map(roles.map((code) => [code, live(code)]))),
    ],
    grant: [
      op.GRANT,
      { role: own, permissions: grants },
      () => (edited.grants = [...edited.grants, ...grants]),
    ],
    revoke: [
      op.REVOKE,
      { role: own, permissions: grants },
      () => (edited.grants = edited.grants.filter((grant) => !grants.includes(grant))),
    ],
    setGrants: [op.SET_GRANTS, { role: own, permissions: grants }, () => (edited.grants = grants)],
    inherit: [op.UPDATE_ROLE, { code: own, input: { inherits: roles } }, () => (edited.inherits = roles)],
    switch: [op.UPDATE_ROLE, { code: own, input: { isActive: flag } }, () => (edited.isActive = flag)],
    delete: [
      op.DELETE_ROLE,
      { code: own, force: true },
      () => {
        for (const each of [model.roles, ...model.held]) each.delete(own);
        for (const heir of model.roles.values()) heir.inherits = heir.inherits.filter((code) => code !== own);
      },
    ],
  }[kind];
}

const QUESTIONS = `{ me { permissions { code } } ${CATALOGUE.map((code, index) => `can${index}: can(permission: "${code}") why${index}: explainAccess(permission: "${code}") { allowed paths { grant } }`).join(' ')} }`;

test.each([1, 2])('access follows the model through any role operations (seed %i)', async (seed) => {
  const model = new Model();
  const { signinRoot, clock } = await startServer({ settings: { token: { accessTtl: '24h' } } });
  clock.set(model.now);
  const users = [await signinRoot()];
  while (users.length < USERS) users.push(await users[0].newUser({ roles: [] }));
  for (const code of CATALOGUE.slice(0, 4)) await users[0].newPermission(code);
  const outcomes = new Set();

  const random = fc.sample(steps, { seed, numRuns: 75 });
  for (const step of random.flatMap((each, index) => (index % 25 ? each : [...OPENING, each]))) {
    const [before, mayGive] = [
      users.map((_, index) => model.permissionsOf(index)),
      model.mayGive(step.actor),
    ];
    if (step.kind === 'wait') clock.set((model.now += HOUR / 2));
    else {
      const [operation, variables, apply] = plan(model, step, users[step.target].id);
      const outcome = await users[step.actor].outcome(operation, variables);
      outcomes.add(outcome);
      if (outcome === 'OK') apply();
    }

    for (const [index, { data }] of (
      await Promise.all(users.map((each) => each.send(QUESTIONS)))
    ).entries()) {
      const expected = model.permissionsOf(index);
      const answers = [
        CATALOGUE.filter((code) => op.codes(data.me.permissions).includes(code)),
        CATALOGUE.filter((_, at) => data[`can${at}`]),
        CATALOGUE.filter((_, at) => data[`why${at}`].allowed),
        CATALOGUE.filter((_, at) => data[`why${at}`].paths.length > 0),
      ];
      expect(answers, JSON.stringify(step)).toEqual(Array(4).fill(expected));
      expect(
        expected.filter((code) => !before[index].includes(code) && !mayGive.includes(code)),
        JSON.stringify(step),
      ).toEqual([]);
    }
    expect(model.held.some((held) => held.get('super-admin') === Infinity)).toBe(true);
  }
  expect([...outcomes]).toEqual(expect.arrayContaining(['OK', 'FORBIDDEN', 'PRIVILEGE_ESCALATION']));
  expect(outcomes).not.toContain('INTERNAL_SERVER_ERROR');
});
