import DataLoader from 'dataloader';
import type { GraphQLResolveInfo } from 'graphql';
import { DoorwardError } from '../errors.js';
import { unauthorized, type Actor, type Caller } from '../identity/caller.js';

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
    private readonly identify: (token: string) => Promise<Caller>,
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
      this.caller = await this.identify(credential.token);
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
