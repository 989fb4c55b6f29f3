import { DoorwardError } from '../errors.js';
import { isGrant } from '../identity/grants.js';
import { didYouMean } from '../input/nearest.js';
import type { Reader } from '../storage/database.js';
import { countHolders } from './assignments.js';
import { ADMIN, SUPER_ADMIN } from './built-in.js';
import type { Policy, RoleRecord } from './policy.js';
import { without, type PolicyPlan } from './policy-draft.js';

/** Bad input that knows its place in the policy, so that a file can name the line. */
export class RoleProblem extends DoorwardError {
  constructor(
    readonly role: string,
    readonly field: string,
    readonly problem: string,
    /** The item, when the field is a list. */
    readonly item?: string,
  ) {
    super('BAD_USER_INPUT', `${field} of the role ${role}: ${problem}`, { fields: { [field]: problem } });
  }
}

export function problemWithGrant(policy: Policy, grant: string): string | undefined {
  const problem = policy.problemWith(grant);
  return problem && !isGrant(grant) ? `${problem} A grant is a lower-case code, prefix.* or *.` : problem;
}

function checkInheritance(policy: Policy, role: RoleRecord, added: string[]): void {
  for (const code of added) {
    const parent = policy.roles.get(code);
    if (!parent) {
      const problem = `There is no role "${code.slice(0, 64)}".${didYouMean(code, without([...policy.roles.keys()], [role.code]))}`;
      throw new RoleProblem(role.code, 'inherits', problem, code);
    }
    const back = policy.reach(parent).find((reached) => reached.role.code === role.code);
    if (back) {
      throw new RoleProblem(
        role.code,
        'inherits',
        `This would make a cycle: ${[role.code, ...back.path].join(' → ')}.`,
        code,
      );
    }
  }
}

/** Only what is new is checked: a wildcard stays valid when the last permission under it is deleted. */
export function assertWellFormed({ after: policy, roles }: PolicyPlan): void {
  for (const { code, before, after } of roles) {
    if (!after) continue;
    for (const grant of without(after.grants, before?.grants)) {
      const problem = problemWithGrant(policy, grant);
      if (problem) throw new RoleProblem(code, 'permissions', problem, grant);
    }
    checkInheritance(policy, after, without(after.inherits, before?.inherits));
    if (after.isDefault && after.maxUsers !== null) {
      const field = before?.maxUsers === after.maxUsers ? 'isDefault' : 'maxUsers';
      throw new RoleProblem(code, field, 'A default role cannot have a seat limit: every new user gets it.');
    }
    if (after.isDefault && (code === ADMIN || code === SUPER_ADMIN)) {
      throw new RoleProblem(code, 'isDefault', 'Everyone who signs up would get this role.');
    }
  }
}

export async function assertSeatsSuffice(db: Reader, { roles }: PolicyPlan, now: Date): Promise<void> {
  for (const { code, before, after } of roles) {
    if (!before || !after || after.maxUsers === null || after.maxUsers === before.maxUsers) continue;
    const holders = await countHolders(db, before, now);
    if (holders > after.maxUsers) {
      throw new RoleProblem(
        code,
        'maxUsers',
        `The role has ${holders} holders. Take it from some of them first.`,
      );
    }
  }
}
