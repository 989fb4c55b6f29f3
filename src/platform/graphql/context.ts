import DataLoader from 'dataloader';
import type { GraphQLResolveInfo } from 'graphql';
import type { Clock } from '../clock.js';
import { DoorwardError, isDoorwardError } from '../errors.js';
import {
  unauthorized,
  type Actor,
  type Caller,
  type KnownCaller,
  type UserProfile,
} from '../identity/caller.js';
import { profileOf } from '../identity/profile.js';
import type { Resource } from '../storage/store.js';
import { takeTurn } from '../turns.js';
import type { ReplySize } from './reply-size.js';

export interface SessionCookies {
  accessToken: string;
  refreshToken: string;
  refreshExpiresAt: Date;
}

/** The HTTP request and its reply, as far as resolvers need them. */
export interface Exchange {
  readonly requestId: string;
  readonly ipAddress: string | null;
  readonly userAgent: string | null;
  /** For an operation that the server runs as itself. No request can set it. */
  readonly isSystem?: boolean;
  readonly credential: { token: string; via: 'header' | 'cookie' } | null;
  readonly refreshCookie: string | null;
  readonly origin: 'allowed' | 'foreign' | 'absent';
  /** Whether reading its variables may take long enough for other requests to notice. */
  readonly isLarge: boolean;
  readonly replySize: ReplySize;
  /** Whether the same caller may get this reply again, for as long as their fingerprint stays. */
  mayReplay: boolean;
  /** What else must stay true for that. */
  replayWhile?: (() => boolean)[];
  /** Null clears them. */
  setCookies(cookies: SessionCookies | null): void;
}

/** Loads many values at once. A key that the map lacks has no value. */
export type BatchLoad<Value> = (keys: string[]) => Promise<Map<string, Value>>;

/** What every resolver and rule is given. */
export interface Context {
  /** Null when the request is anonymous, its token was refused, or the server itself runs the operation. */
  readonly caller: Caller | null;
  /** The caller and their address, for the audit log. */
  readonly actor: Actor;
  /** Batches the calls of one tick that name the same function. Forgotten after each mutation. */
  load<Value>(batch: BatchLoad<Value>, key: string): Promise<Value | undefined>;
  /** For a field of the type User, whose own rules decide what the caller sees. Batched. */
  findUser(id: string): Promise<UserProfile | undefined>;
  /** Adds an entry by the caller to the audit log. It can never be erased: keep secrets and names out. */
  audit(actionType: string, resource: Resource, metadata?: object): Promise<void>;
}

/** What a context needs of the rest of the server. */
export interface ContextServices {
  identify(token: string): Promise<KnownCaller>;
  usersByIds: BatchLoad<UserProfile>;
  clock: Clock;
  audit(actor: Actor, actionType: string, resource: Resource, metadata?: object): Promise<void>;
}

export function originRefused(): DoorwardError {
  return new DoorwardError(
    'FORBIDDEN',
    'A change made by cookie needs an allowed Origin header. Add the origin to DOORWARD_CORS_ORIGINS.',
  );
}

interface RequestState {
  readonly services: ContextServices;
  caller: KnownCaller | null;
  failure?: Error;
  loaders?: Map<unknown, DataLoader<string, unknown>>;
  readers?: Map<string | number, Caller>;
}

/** A symbol leaves the names to the application. */
const STATE = Symbol('state');

/** Apollo hands resolvers a shallow copy, so what changes is kept in one object that both share. */
export class RequestContext implements Context {
  /** graphql-shield's cache of rule results. */
  _shield: unknown;
  private readonly [STATE]: RequestState;

  constructor(
    readonly exchange: Exchange,
    services: ContextServices,
  ) {
    this[STATE] = { services, caller: null };
  }

  /** Static, as a member would take a name from the application's context. */
  static timeOf(context: RequestContext): Date {
    return context[STATE].services.clock.now();
  }

  get caller(): KnownCaller | null {
    return this[STATE].caller;
  }

  get actor(): Actor {
    const { ipAddress, userAgent, isSystem = false } = this.exchange;
    return { caller: this.caller, isSystem, ipAddress, userAgent };
  }

  /** Forgets what was known and asks again. A refused token fails only the fields that need a caller. */
  async refresh(): Promise<void> {
    const state = this[STATE];
    state.loaders = state.failure = this._shield = undefined;
    const { credential } = this.exchange;
    if (!credential) return;
    try {
      state.caller = await state.services.identify(credential.token);
    } catch (error) {
      this.refuseCaller(error as Error);
    }
  }

  refuseCaller(failure: Error): void {
    Object.assign(this[STATE], { caller: null, failure });
  }

  /** Why there is no caller. */
  whyAnonymous(): Error {
    return this[STATE].failure ?? unauthorized();
  }

  /** Throws if the token could not be checked at all, so that nobody knows whether there is a caller. */
  assertCallerKnown(): void {
    const { failure } = this[STATE];
    if (failure && (!isDoorwardError(failure) || failure.code === 'UNAVAILABLE')) throw failure;
  }

  /** Has everything below this root field read as `reader`, whoever sent the request. */
  readAs(root: GraphQLResolveInfo, reader: Caller): void {
    (this[STATE].readers ??= new Map()).set(root.path.key, reader);
  }

  callerAt({ path }: GraphQLResolveInfo): Caller | null {
    const { readers, caller } = this[STATE];
    if (!readers) return caller;
    while (path.prev) path = path.prev;
    return readers.get(path.key) ?? caller;
  }

  // These three are bound, so that a resolver may destructure them.
  readonly findUser: Context['findUser'] = async (id) => {
    const user = await this.load(this[STATE].services.usersByIds, id.toLowerCase());
    return user && profileOf(user);
  };

  readonly audit: Context['audit'] = (...entry) => this[STATE].services.audit(this.actor, ...entry);

  readonly load = <Value>(batch: BatchLoad<Value>, key: string): Promise<Value | undefined> => {
    const loaders = (this[STATE].loaders ??= new Map<unknown, DataLoader<string, unknown>>());
    let loader = loaders.get(batch);
    if (!loader) {
      const inOrder = async (keys: readonly string[]): Promise<unknown[]> => {
        const found = await batch([...keys]);
        // The results of many slices may arrive together.
        if (this.exchange.replySize.isLarge) await takeTurn();
        return keys.map((each) => found.get(each));
      };
      loaders.set(batch, (loader = new DataLoader(inOrder, { maxBatchSize: 500 })));
    }
    return loader.load(key) as Promise<Value | undefined>;
  };
}
