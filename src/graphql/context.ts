import DataLoader from 'dataloader';
import type { GraphQLResolveInfo } from 'graphql';
import { DoorwardError } from '../errors.js';
import { unauthorized, type Actor, type Caller, type UserProfile } from '../identity/caller.js';
import type { Resource } from '../storage/store.js';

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
  readonly credential: { token: string; via: 'header' | 'cookie' } | null;
  readonly refreshCookie: string | null;
  readonly origin: 'allowed' | 'foreign' | 'absent';
  /** Null clears them. */
  setCookies(cookies: SessionCookies | null): void;
}

/** Loads many values at once. A key that the map lacks has no value. */
export type BatchLoad<Value> = (keys: string[]) => Promise<Map<string, Value>>;

/** What every resolver and rule is given. */
export interface Context {
  /** Null when the request is anonymous, or its token was refused. */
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
  identify(token: string): Promise<Caller>;
  usersByIds: BatchLoad<UserProfile>;
  audit(actor: Actor, actionType: string, resource: Resource, metadata?: object): Promise<void>;
}

export function originRefused(): DoorwardError {
  return new DoorwardError(
    'FORBIDDEN',
    'A change made by cookie needs an allowed Origin header. Add the origin to DOORWARD_CORS_ORIGINS.',
  );
}

export class RequestContext implements Context {
  caller: Caller | null = null;
  /** graphql-shield's cache of rule results. */
  _shield: unknown;
  private failure: Error | undefined;
  private loaders: Map<unknown, DataLoader<string, unknown>> | undefined;
  private readers: Map<string | number, Caller> | undefined;

  constructor(
    readonly exchange: Exchange,
    private readonly services: ContextServices,
  ) {}

  get actor(): Actor {
    const { ipAddress, userAgent } = this.exchange;
    return { caller: this.caller, isSystem: false, ipAddress, userAgent };
  }

  /** Forgets what was known and asks again. A refused token fails only the fields that need a caller. */
  async refresh(): Promise<void> {
    this.loaders = this._shield = undefined;
    const { credential } = this.exchange;
    if (!credential) return;
    try {
      this.caller = await this.services.identify(credential.token);
    } catch (error) {
      this.refuseCaller(error as Error);
    }
  }

  refuseCaller(failure: Error): void {
    this.caller = null;
    this.failure = failure;
  }

  /** Why there is no caller. */
  whyAnonymous(): Error {
    return this.failure ?? unauthorized();
  }

  /** Has everything below this root field read as `reader`, whoever sent the request. */
  readAs(root: GraphQLResolveInfo, reader: Caller): void {
    (this.readers ??= new Map()).set(root.path.key, reader);
  }

  callerAt({ path }: GraphQLResolveInfo): Caller | null {
    if (!this.readers) return this.caller;
    while (path.prev) path = path.prev;
    return this.readers.get(path.key) ?? this.caller;
  }

  findUser(id: string): Promise<UserProfile | undefined> {
    return this.load(this.services.usersByIds, id);
  }

  audit(actionType: string, resource: Resource, metadata?: object): Promise<void> {
    return this.services.audit(this.actor, actionType, resource, metadata);
  }

  load<Value>(batch: BatchLoad<Value>, key: string): Promise<Value | undefined> {
    let loader = (this.loaders ??= new Map<unknown, DataLoader<string, unknown>>()).get(batch);
    if (!loader) {
      const inOrder = async (keys: readonly string[]): Promise<unknown[]> => {
        const found = await batch([...keys]);
        return keys.map((each) => found.get(each));
      };
      this.loaders.set(batch, (loader = new DataLoader(inOrder, { maxBatchSize: 500 })));
    }
    return loader.load(key) as Promise<Value | undefined>;
  }
}
