import { hasExpired, later } from '../clock.js';
import type { Settings } from '../config/settings.js';
import type { Site } from '../config/site.js';
import { durationInWords } from '../config/units.js';
import { DoorwardError } from '../errors.js';
import type { TemplateName } from '../mail/built-in-templates.js';
import type { Addressee, Outbox } from '../mail/outbox.js';
import { hashToken, randomToken } from '../storage/crypto.js';
import type { Change } from '../storage/store.js';
import type { UserRecord } from '../users/user-record.js';

interface Link {
  expiresAt: Date;
  usedAt: Date | null;
  user: UserRecord;
}

export function usableLink<Found extends Link>(link: Found | null, now: Date): Found {
  if (!link?.user.isActive)
    throw new DoorwardError('INVALID_TOKEN', 'This link is not valid, or no longer is. Ask for a new one.');
  if (link.usedAt) throw new DoorwardError('TOKEN_USED', 'This link has been used.');
  if (hasExpired(link.expiresAt, now))
    throw new DoorwardError('TOKEN_EXPIRED', 'This link has expired. Ask for a new one.');
  return link;
}

/** Used links stay, so that a second click is told what happened. */
export async function cancelLinks(tx: Change, userId: string): Promise<void> {
  await tx.db.emailVerification.deleteMany({ where: { userId, usedAt: null } });
  await tx.db.passwordReset.deleteMany({ where: { userId, usedAt: null } });
}

export async function cancelAddressChange(tx: Change, { id: userId, email }: UserRecord): Promise<void> {
  await tx.db.emailVerification.deleteMany({ where: { userId, usedAt: null, email: { not: email } } });
}

/** Mails single-use links. A new one leaves earlier ones valid, so that a stranger's request cancels nothing. */
export class Links {
  constructor(
    private readonly outbox: Outbox,
    private readonly site: Site,
    private readonly settings: Settings['token'],
  ) {}

  /** What an unverified user needs to get in: an invitation if they have no password. */
  sendWelcome(tx: Change, user: UserRecord): Promise<void> {
    return user.passwordHash === null
      ? this.sendReset(tx, user)
      : this.sendVerification(tx, user, user.email);
  }

  async sendVerification(tx: Change, user: UserRecord, email: string): Promise<void> {
    const template = email === user.email ? 'verify-email' : 'change-email';
    const link = await this.send(
      tx,
      template,
      { ...user, email },
      this.settings.verificationTtl,
      (token) => `/verify-email?token=${token}`,
    );
    await tx.db.emailVerification.create({ data: { ...link, userId: user.id, email } });
  }

  async sendReset(tx: Change, user: UserRecord): Promise<void> {
    const path = (token: string): string => `/reset-password?token=${token}`;
    const link = await (user.passwordHash === null
      ? this.send(tx, 'invitation', user, this.settings.invitationTtl, (token) => `${path(token)}&invited=1`)
      : this.send(tx, 'reset-password', user, this.settings.resetTtl, path));
    await tx.db.passwordReset.create({ data: { ...link, userId: user.id } });
  }

  private async send(
    tx: Change,
    template: TemplateName,
    to: Addressee,
    lifetime: number,
    pathOf: (token: string) => string,
  ): Promise<{ tokenHash: string; expiresAt: Date }> {
    const token = randomToken();
    await this.outbox.queue(tx, template, to, {
      link: this.site.appUrl + pathOf(token),
      lifetime: durationInWords(lifetime),
    });
    return { tokenHash: hashToken(token), expiresAt: later(tx.now, lifetime) };
  }
}
