import { setTimeout as sleep } from 'node:timers/promises';
import { expect } from 'vitest';
import { PASSWORD, SIGNIN, tally, type Client, type SignedIn } from './client.js';
import { ME, type Instance } from './instances.js';
import * as api from './operations.js';
import { eventually } from './programs.js';

/** Two instances of one installation, and its only super-admin. */
export interface Track {
  a: Instance;
  b: Instance;
  root: SignedIn;
  smtp: { to(address: string): { token: string }[] };
}

/** Starts both at about the same time. Who leads, and by how much, depends on the round. */
function race<A, B>(round: number, one: () => Promise<A>, other: () => Promise<B>) {
  const lead = ((round * 7) % 25) - 12;
  return Promise.all([sleep(Math.max(0, lead)).then(one), sleep(Math.max(0, -lead)).then(other)]);
}

const assign = (by: Client, { id }: SignedIn, role: string) =>
  by.outcome(api.ASSIGN_ROLE, { input: { userId: id, role } });
const remove = (by: Client, { id }: SignedIn, role: string) =>
  by.outcome(api.REMOVE_ROLE, { input: { userId: id, role } });
const rolesOf = async (root: Client, { id }: SignedIn) =>
  api.codes((await root.ok(api.GET_USER, { id })).roles);

/** An entry has the time at which its change got its locks. */
async function earlierOfLastTwoActions({ root }: Track) {
  return (await root.ok('{ auditLogs(first: 2) { nodes { actionType } } }')).nodes[1].actionType;
}

async function lastSeat({ a, b, root }: Track, rounds: number) {
  const [role, users] = [
    await root.newRole([], { maxUsers: 1 }),
    [await root.newUser(), await root.newUser()],
  ];
  for (let round = 0; round < rounds; round++) {
    const outcomes = await Promise.all([a, b].map((at, index) => assign(at.as(root), users[index], role)));
    expect(tally(outcomes)).toEqual({ OK: 1, ROLE_FULL: 1 });
    expect(await remove(root, users[outcomes.indexOf('OK')], role)).toBe('OK');
  }
}

async function lastSuperAdmins({ a, b, root }: Track, rounds: number) {
  const both = [root, await root.newUser({ roles: ['super-admin'] })];
  for (let round = 0; round < rounds; round++) {
    // Each steps down, or each demotes the other.
    const target = (index: number) => both[(index + round) % 2];
    const outcomes = await Promise.all(
      [a, b].map((at, index) => remove(at.as(both[index]), target(index), 'super-admin')),
    );
    const refusal = round % 2 ? /^(FORBIDDEN|PRIVILEGE_ESCALATION)$/ : /^LAST_SUPER_ADMIN$/;
    expect(outcomes.filter((outcome) => outcome !== 'OK')).toEqual([expect.stringMatching(refusal)]);
    const winner = outcomes.indexOf('OK');
    expect(await assign(target(winner + 1), target(winner), 'super-admin')).toBe('OK');
  }
  await root.ok(api.DELETE_USER, { id: both[1].id });
}

/** If the assignment went through, it did so before the other change, which would have stopped it. */
async function expectAssignmentFirstOrRefused(track: Track, user: SignedIn, role: string, outcome: string) {
  const { root } = track;
  expect(['OK', 'FORBIDDEN', 'PRIVILEGE_ESCALATION']).toContain(outcome);
  if (outcome !== 'OK') return expect(await rolesOf(root, user)).not.toContain(role);
  expect(await earlierOfLastTwoActions(track)).toBe('role.assign');
  expect(await remove(root, user, role)).toBe('OK');
}

async function lossOfOwnRight(track: Track, rounds: number) {
  const { a, b, root } = track;
  const code = await root.newPermission();
  const [role, assigner] = [await root.newRole([code]), await root.newRole(['rbac.assign', 'users.read'])];
  const [actor, user] = [await root.newUser({ roles: [role, assigner] }), await root.newUser()];
  for (let round = 0; round < rounds; round++) {
    // The right to assign, or the right that is being given.
    const lost = round % 2 ? role : assigner;
    const [outcome, loss] = await race(
      round,
      () => assign(a.as(actor), user, role),
      () => remove(b.as(root), actor, lost),
    );
    expect(loss).toBe('OK');
    await expectAssignmentFirstOrRefused(track, user, role, outcome);
    expect(await assign(root, actor, lost)).toBe('OK');
  }
}

async function changeOfPolicy(track: Track, rounds: number) {
  const { a, b, root } = track;
  const grant = { role: await root.newRole([]), permissions: [await root.newPermission()] };
  const actor = await root.newUser({ roles: [await root.newRole(['rbac.assign', 'users.read'])] });
  const user = await root.newUser();
  for (let round = 0; round < rounds; round++) {
    const [outcome] = await race(
      round,
      () => assign(a.as(actor), user, grant.role),
      () => b.as(root).ok(api.GRANT, grant),
    );
    await expectAssignmentFirstOrRefused(track, user, grant.role, outcome);
    await root.ok(api.REVOKE, grant);

    const code = await root.newRole([]);
    const outcomes = await race(
      round,
      () => assign(a.as(root), user, code),
      () => b.as(root).outcome(api.DELETE_ROLE, { code }),
    );
    expect(['OK,IN_USE', 'NOT_FOUND,OK']).toContain(outcomes.join());
    expect((await rolesOf(root, user)).includes(code)).toBe(outcomes[0] === 'OK');
  }
}

/** `prepare` returns what shuts the user out. No session may outlive that. */
function signinAgainst(prepare: (track: Track, user: SignedIn) => Promise<() => Promise<unknown>>) {
  return async (track: Track, rounds: number) => {
    const { a, b, root } = track;
    for (let round = 0; round < rounds; round++) {
      const user = await root.newUser();
      const input = { identifier: user.email, password: PASSWORD };
      const [{ data, errors }] = await race(
        round,
        () => a.anonymous.send(SIGNIN, { input }),
        await prepare(track, user),
      );
      const refusal = errors?.[0].extensions.code;
      if (refusal && refusal !== 'SESSION_NOT_FOUND') {
        expect(['INVALID_CREDENTIALS', 'ACCOUNT_DISABLED']).toContain(refusal);
        continue;
      }
      // A session that was merely hidden by the deactivation would come back.
      await root.send(api.UPDATE_USER, { id: user.id, input: { isActive: true } });
      // The session was opened, and ended before its tokens were made. Release 1.0 answers so too.
      if (refusal) {
        const found = await root.ok('query ($id: ID!) { user(id: $id) { sessions { id } } }', {
          id: user.id,
        });
        expect([data, found?.sessions ?? []]).toEqual([null, []]);
        continue;
      }
      for (const { anonymous } of [a, b])
        expect(await anonymous.as(data.signin.accessToken).outcome(ME)).toBe('SESSION_NOT_FOUND');
    }
  };
}

export const RACES = {
  "a role's last seat": lastSeat,
  'the last two super-admins': lastSuperAdmins,
  "an assignment and the loss of the actor's right": lossOfOwnRight,
  'an assignment and a change of policy': changeOfPolicy,
  'a sign-in and a reset': signinAgainst(async ({ b, smtp }, { email }) => {
    await b.anonymous.ok(api.FORGOT_PASSWORD, { email });
    const token = await eventually(() => smtp.to(email)[0].token);
    return () => b.anonymous.ok(api.RESET_PASSWORD, { input: { token, newPassword: `new-${PASSWORD}` } });
  }),
  'a sign-in and a deactivation': signinAgainst(
    async ({ b, root }, { id }) =>
      () =>
        b.as(root).ok(api.UPDATE_USER, { id, input: { isActive: false } }),
  ),
  'a sign-in and a deletion': signinAgainst(
    async ({ b, root }, { id }) =>
      () =>
        b.as(root).ok(api.DELETE_USER, { id }),
  ),
};

export async function runRaces(track: Track, rounds: number) {
  for (const [name, run] of Object.entries(RACES))
    await run(track, rounds).catch((error) => {
      error.message = `In the race of ${name}: ${error.message}`;
      throw error;
    });
}
