import { setTimeout as sleep } from 'node:timers/promises';
import { z } from 'zod';
import type { Actor } from '../identity/caller.js';
import { emailField, parseInput } from '../input/fields.js';
import { emailKey } from '../input/text.js';
import type { RateLimits } from '../limits/rate-limits.js';
import type { Change, Store } from '../storage/store.js';
import { asResource, type UserRecord } from '../users/user-record.js';
import type { Links } from './links.js';

/** Longer than the work for a known address takes, so that the time of the reply tells nothing. */
const REPLY_FLOOR_MS = 100;

/** Links that anyone may ask for. The reply, and its limits, are the same for known and unknown addresses. */
export class LinkRequests {
  constructor(
    private readonly store: Store,
    private readonly links: Links,
    private readonly limits: RateLimits,
  ) {}

  resendVerification(actor: Actor, email: string): Promise<void> {
    return this.request(actor, email, async (tx, user) => {
      if (user.isVerified) return;
      await this.links.sendWelcome(tx, user);
      tx.audit('user.verification.request', asResource(user));
    });
  }

  forgotPassword(actor: Actor, email: string): Promise<void> {
    return this.request(actor, email, async (tx, user) => {
      await this.links.sendReset(tx, user);
      tx.audit('user.password.reset.request', asResource(user));
    });
  }

  private async request(
    actor: Actor,
    typed: string,
    send: (tx: Change, user: UserRecord) => Promise<void>,
  ): Promise<void> {
    const key = emailKey(parseInput(z.object({ email: emailField }), { email: typed }).email);
    await this.limits.spend([...this.limits.linkRequests(actor), ...this.limits.linkMails(key)]);
    const floor = sleep(REPLY_FLOOR_MS);
    // An unknown address takes its turn too, as under load the wait would give it away.
    await this.store.change(actor, async (tx) => {
      const user = await tx.db.user.findUnique({ where: { emailKey: key } });
      if (user?.isActive) await send(tx, user);
    });
    await floor;
  }
}
