import { DoorwardError } from '../errors.js';
import { callerOf, sessionEnded, type Actor } from '../identity/caller.js';
import { networkOf, type RateLimits } from '../limits/rate-limits.js';
import type { Change, Store } from '../storage/store.js';
import { getUser, type UserRecord } from '../users/user-record.js';
import type { PasswordHasher, Verdict } from './password-hasher.js';

/** Makes a change to the caller's own account, if what they proved still holds. */
export type ConfirmedChange = <T>(work: (tx: Change, user: UserRecord) => Promise<T>) => Promise<T>;

function wrongPassword(): DoorwardError {
  return new DoorwardError('INVALID_CREDENTIALS', 'The password is wrong.');
}

/** Every password that is typed is checked here, under the limits on wrong ones. */
export class PasswordCheck {
  constructor(
    private readonly store: Store,
    private readonly hasher: PasswordHasher,
    private readonly limits: RateLimits,
  ) {}

  /** Behaves alike whether or not there is such a user. */
  async verify(
    actor: Actor,
    identifierKey: string,
    user: UserRecord | null,
    password: string,
  ): Promise<Verdict> {
    const hash = user?.passwordHash ?? null;
    const isKnownNetwork = async (): Promise<boolean> =>
      (await this.store.read.knownAddress.count({
        where: { userId: user?.id ?? '', network: networkOf(actor) },
      })) > 0;
    // Counted for each password, so that whoever has locked themself out is let in once they have reset it.
    const limits = this.limits.wrongPasswords(`${identifierKey} ${hash}`, actor, isKnownNetwork);
    await this.limits.assertOpen(limits);
    return this.hasher.verify(password, hash, (compare) =>
      this.limits.spending(limits, compare, (verdict) => verdict === 'wrong'),
    );
  }

  /** Asks a signed-in caller for their password again. */
  async confirm(actor: Actor, password: string): Promise<ConfirmedChange> {
    const checked = await getUser(this.store.read, callerOf(actor).user.id);
    if ((await this.verify(actor, checked.emailKey, checked, password)) === 'wrong') throw wrongPassword();
    return (work) =>
      this.inSession(actor)(async (tx, user) => {
        if (user.passwordHash !== checked.passwordHash) throw wrongPassword();
        return work(tx, user);
      });
  }

  /** Asks only that the caller's session has not ended since the request arrived. */
  inSession(actor: Actor): ConfirmedChange {
    const where = { id: callerOf(actor).sessionId ?? '' };
    return (work) =>
      this.store.change(actor, async (tx) => {
        const session = await tx.db.session.findUnique({ where, select: { user: true } });
        if (!session) throw sessionEnded();
        return work(tx, session.user);
      });
  }

  /** Notes the network of someone who has proved that the account is theirs. */
  async rememberNetwork(tx: Change, userId: string): Promise<void> {
    const [key, seen] = [{ userId, network: networkOf(tx.actor) }, { lastSeenAt: tx.now }];
    await tx.db.knownAddress.upsert({
      where: { userId_network: key },
      create: { ...key, ...seen },
      update: seen,
    });
  }
}
