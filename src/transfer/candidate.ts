import { createHash } from 'node:crypto';
import { stringify } from 'uuid';
import { parseHash, UnusableHash } from '../credentials/stored-hash.js';
import { isDoorwardError } from '../errors.js';
import { emailField, isUuid, parseInput, usernameField } from '../input/fields.js';
import { emailKey } from '../input/text.js';
import {
  encodeMetadata,
  newUserRecord,
  profileFields,
  type NewUser,
  type UserRecord,
} from '../users/user-record.js';
import { isObject, type Position } from './reading/fields.js';
import { quoted, RowProblem } from './reading/problems.js';
import type { Factor, NamedRole, Source, SourceUser } from './sources/source.js';

const checkedFields = profileFields.omit({ username: true }).extend({ email: emailField });

export interface Rules {
  /** Makes the derived ids unlike those of any other installation. */
  installationId: string;
  mostMetadataBytes: number;
  dropUnusable: boolean;
  now: Date;
}

/** The same for the same row, which is how a second run knows its own work even after an address has changed. */
function derivedId(
  { installationId }: Rules,
  source: Source,
  oldId: string | undefined,
  email: string,
): string {
  const name = JSON.stringify([installationId, source.name, oldId ?? null, emailKey(email)]);
  const bytes = createHash('sha256').update(name).digest();
  // Version 8 and the variant of RFC 9562.
  bytes.writeUInt8((bytes.readUInt8(6) & 0x0f) | 0x80, 6);
  bytes.writeUInt8((bytes.readUInt8(8) & 0x3f) | 0x80, 8);
  return stringify(bytes);
}

function isFilled(value: unknown): boolean {
  return value != null && (typeof value !== 'object' || Object.keys(value).length > 0);
}

/** Turns a refusal by our rules for input into a problem of the row. */
function checked<T>(check: () => T): T {
  try {
    return check();
  } catch (error) {
    throw isDoorwardError(error, 'BAD_USER_INPUT') ? new RowProblem(error.message) : error;
  }
}

/** A user who has passed every check that needs no database. */
export class Candidate {
  readonly record: UserRecord;
  readonly factor: Factor | undefined;
  readonly roles: NamedRole[];
  private readonly values: NewUser;
  /** What goes under `imported` in the metadata. */
  private readonly kept: Record<string, unknown>;

  constructor(
    readonly position: Position,
    readonly source: Source,
    readonly given: SourceUser,
    private readonly rules: Rules,
    readonly warnings: string[],
  ) {
    if (given.email === undefined) throw new RowProblem('It has no e-mail address.');
    const names = checked(() => parseInput(checkedFields, given));
    const uuid = given.id !== undefined && isUuid(given.id) ? given.id.toLowerCase() : undefined;
    const kept = Object.entries({ id: uuid ? undefined : given.id, ...given.extras });
    this.kept = Object.fromEntries(kept.filter(([, value]) => isFilled(value)));
    this.roles = given.roles;
    const passwordHash = this.carried(() => {
      const hash = given.passwordHash();
      if (hash !== undefined) parseHash(hash);
      return hash;
    });
    this.factor = this.carried(() => given.factor());
    this.values = {
      ...names,
      id: uuid ?? derivedId(rules, source, given.id, names.email),
      passwordHash,
      hasTotp: this.factor !== undefined,
      isActive: given.isActive,
      isVerified: given.isVerified ?? true,
      createdAt: given.createdAt,
    };
    const username = given.username === undefined ? undefined : usernameField.safeParse(given.username);
    this.record = username?.error
      ? this.withoutUsername(username.error.issues[0]?.message ?? '')
      : this.recordWith(username?.data ?? null);
  }

  /** A username never costs anyone their account. */
  withoutUsername(why: string): UserRecord {
    this.warnings.push(`The username ${quoted(this.given.username)} is kept only in the metadata. ${why}`);
    return this.recordWith(null, { username: this.given.username });
  }

  private recordWith(username: string | null, more: object = {}): UserRecord {
    const { metadata: own, lastLoginAt = null, updatedAt = this.rules.now } = this.given;
    const kept = { ...this.kept, ...more };
    const all = isFilled(kept)
      ? {
          ...(isObject(own) ? own : own != null && { value: own }),
          imported: { source: this.source.name, ...kept },
        }
      : own;
    const metadata = checked(() => encodeMetadata(all, this.rules.mostMetadataBytes));
    const record = newUserRecord({ ...this.values, username, metadata }, this.rules.now);
    return Object.assign(record, { lastLoginAt, updatedAt });
  }

  private carried<T>(credential: () => T): T | undefined {
    try {
      return credential();
    } catch (error) {
      if (!(error instanceof UnusableHash || error instanceof RowProblem)) throw error;
      const why =
        error instanceof RowProblem ? error.message : `The password hash cannot be used: ${error.message}.`;
      if (!this.rules.dropUnusable)
        throw new RowProblem(`${why} To import the user without it, use --drop-unusable.`);
      this.warnings.push(`${why} It is left out.`);
      return undefined;
    }
  }
}
