import type { GraphQLResolveInfo } from 'graphql';
import { Extensions } from 'type-graphql';
import { MINUTE } from '../clock.js';
import { DoorwardError, SetupError } from '../errors.js';
import {
  forbidden,
  isFresh,
  keyIsBound,
  proofRequired,
  sessionNeeded,
  type Caller,
} from '../identity/caller.js';
import { CODE_FORMAT, isPermissionCode } from '../identity/grants.js';
import { RequestContext } from './context.js';
import { and, rule, type ShieldRule } from './shield-library.js';

export type RuleDecorator = PropertyDecorator & MethodDecorator;
type Arguments = Record<string, unknown>;
type Verdict = true | Error | Promise<true | Error>;

export interface DeclaredRule {
  shieldRule: ShieldRule;
  /** Added to the field's description. */
  sentence: string;
}

const EXTENSION = 'doorwardRule';
const permissionsNamed = new WeakMap<ShieldRule, string[]>();
let declared = 0;

/** Each rule has an extension of its own, so that several on one field all count. */
export function declare(shieldRule: ShieldRule, sentence: string): RuleDecorator {
  const decorate = Extensions({ [`${EXTENSION}${++declared}`]: { shieldRule, sentence } }) as RuleDecorator;
  return (target: object, key?: string | symbol): void => {
    if (key === undefined)
      throw new SetupError('A rule belongs on a resolver or a field, not on a whole class.');
    decorate(target, key);
  };
}

export function rulesOf(...fields: { extensions: object }[]): DeclaredRule[] {
  const extensions = new Map(fields.flatMap((field) => Object.entries(field.extensions)));
  return [...extensions]
    .filter(([key]) => key.startsWith(EXTENSION))
    .map(([, value]) => value as DeclaredRule);
}

/** The permissions that a rule names, through any `and`, `or` and `not`. */
export function permissionsOf(shieldRule: ShieldRule): string[] {
  const parts = 'getRules' in shieldRule ? shieldRule.getRules() : [];
  return [...(permissionsNamed.get(shieldRule) ?? []), ...parts.flatMap(permissionsOf)];
}

export function callerRule<Parent>(
  permissions: string[],
  check: (caller: Caller, parent: Parent, args: Arguments, context: RequestContext) => Verdict,
  forSystem: (parent: Parent, args: Arguments, context: RequestContext) => Verdict = () => true,
): ShieldRule {
  const malformed = permissions.find((code) => !isPermissionCode(code));
  if (malformed !== undefined)
    throw new SetupError(`A rule names "${malformed}", but a permission is ${CODE_FORMAT}.`);
  // Never cached: a mutation earlier in the same request may have changed the answer.
  const shieldRule = rule({ cache: 'no_cache' })((
    parent: Parent,
    args: Arguments,
    context: RequestContext,
    info: GraphQLResolveInfo,
  ) => {
    const caller = context.callerAt(info);
    if (caller) return check(caller, parent, args, context);
    return context.exchange.isSystem ? forSystem(parent, args, context) : context.whyAnonymous();
  });
  permissionsNamed.set(shieldRule, permissions);
  return shieldRule;
}

/** Only an API key and `server.execute` have a caller, or the system, without a session. */
function lacksSession(caller?: Caller): Error {
  return caller?.apiKey
    ? sessionNeeded()
    : new DoorwardError('FORBIDDEN', 'This needs a session, and server.execute has none.');
}

function needs(caller: Caller, permission: string): true | Error {
  return caller.can(permission) || forbidden(permission);
}

/** A graphql-shield rule that asks for all of the permissions, to combine with rules of your own. */
export function hasPermission(...permissions: [string, ...string[]]): ShieldRule {
  return callerRule(permissions, (caller) => {
    const missing = permissions.find((permission) => !caller.can(permission));
    return missing === undefined || forbidden(missing);
  });
}

/** Anyone. A stale or broken token does not block it. */
export function Public(): RuleDecorator {
  return declare(
    rule({ cache: 'no_cache' })(() => true),
    'Public.',
  );
}

/** Anyone, but a refused token is an error: were it taken for no token, a client would never refresh it. */
export function PublicOrValidToken(): RuleDecorator {
  const check = rule({ cache: 'no_cache' })(
    (_parent, _args, context: RequestContext) =>
      !context.exchange.credential || !!context.caller || context.whyAnonymous(),
  );
  return declare(check, 'Public, but a token that is sent must be valid.');
}

/** Any caller with a session or an API key. A key that is bound to an organisation passes only with `allowBoundKeys`. */
export function SignedIn({ allowBoundKeys = false } = {}): RuleDecorator {
  return declare(
    callerRule([], ({ apiKey }) => allowBoundKeys || !apiKey?.organizationId || keyIsBound()),
    'Needs a signed-in caller.',
  );
}

/** A caller with a session. An API key is refused. */
export function SessionOnly(): RuleDecorator {
  const check = callerRule(
    [],
    (caller) => caller.sessionId !== null || lacksSession(caller),
    () => lacksSession(),
  );
  return declare(check, 'Needs a session: an API key is refused.');
}

/** A caller who holds all of the permissions. */
export function Requires(...permissions: [string, ...string[]]): RuleDecorator {
  return declare(hasPermission(...permissions), `Needs ${permissions.join(' and ')}.`);
}

export interface FreshProofOptions {
  /** How old the sign-in or the `confirmSession` may be. Default: 5. */
  minutes?: number;
  /** Default: 1. */
  factors?: 1 | 2;
}

/** `@FreshProof` as a graphql-shield rule, to combine with rules of your own. */
export function hasFreshProof({ minutes = 5, factors = 1, ...others }: FreshProofOptions = {}): ShieldRule {
  if (
    !(Number.isFinite(minutes) && minutes > 0) ||
    ![1, 2].includes(factors) ||
    Object.keys(others).length > 0
  )
    throw new SetupError('A fresh proof takes only `minutes`, a number above 0, and `factors`, 1 or 2.');
  return callerRule(
    [],
    (caller, _parent, _args, context) => {
      const { proof } = caller;
      if (!proof) return lacksSession(caller);
      const isEnough =
        proof.factors >= factors && isFresh(proof, RequestContext.timeOf(context), minutes * MINUTE);
      return isEnough || proofRequired(factors);
    },
    () => lacksSession(),
  );
}

/** A session whose newest proof is recent and strong enough. Any other gets PROOF_REQUIRED. */
export function FreshProof(options: FreshProofOptions = {}): RuleDecorator {
  const { minutes = 5, factors } = options;
  return declare(
    hasFreshProof(options),
    `Needs a session with a proof${factors === 2 ? ' of two factors' : ''} that is under ${minutes} min old.`,
  );
}

export interface SelfOptions<Parent> {
  /** The id of the user whom the field is about. Default: the parent's `id`. */
  userId?(parent: Parent, args: Arguments, caller: Caller): unknown;
  /** What an API key must be scoped for to count as its owner. Default: `read`. */
  access?: 'read' | 'write';
  /** A permission that even that user needs. */
  selfNeeds?: string;
}

/** The user whom the field is about, or a caller who holds the permission. */
export function SelfOr<Parent = { id: string }>(
  permission: string,
  options: SelfOptions<Parent> = {},
): RuleDecorator {
  const {
    userId = (parent) => (parent as { id?: unknown } | undefined)?.id,
    access = 'read',
    selfNeeds,
  } = options;
  const check = callerRule<Parent>(
    [permission, ...(selfNeeds ? [selfNeeds] : [])],
    (caller, parent, args) => {
      const id = userId(parent, args, caller);
      if (typeof id !== 'string' || !caller.isSelf(id, access)) return needs(caller, permission);
      return !selfNeeds || caller.can(selfNeeds) || caller.can(permission) || forbidden(selfNeeds);
    },
  );
  return declare(
    check,
    selfNeeds ? `Needs ${permission}, or ${selfNeeds} for oneself.` : `Self or ${permission}.`,
  );
}

/** A graphql-shield rule of your own. `sentence` says in the schema who passes it. */
export function Guard(custom: ShieldRule, sentence = ''): RuleDecorator {
  const guarded = and(custom);
  guarded.resolve = async (parent, args, shieldContext, info, options) => {
    const context = shieldContext as RequestContext;
    // Else an outage would look like an anonymous caller, whom `not` lets through.
    context.assertCallerKnown();
    const result = await custom.resolve(parent, args, shieldContext, info, options);
    if (result === true) return true;
    // The client must learn that its token was refused, or it would never refresh it.
    if (context.exchange.credential && !context.callerAt(info)) return context.whyAnonymous();
    // A rule may deny with a string or a plain error, which would otherwise be hidden as a fault of the server.
    const isPlain = result instanceof Error && result.constructor === Error && !('code' in result);
    return isPlain ? new DoorwardError('FORBIDDEN', result.message) : result;
  };
  return declare(guarded, sentence);
}
