import { createHash } from 'node:crypto';
import { availableParallelism } from 'node:os';
import bcrypt from 'bcrypt';
import type { Settings } from '../config/settings.js';
import { Gate } from '../gate.js';
import { assertAcceptablePassword } from './password-policy.js';

/** bcrypt reads no further. */
const BCRYPT_BYTES = 72;
/** Marks bcrypt of the hex SHA-256, which makes all of a long password count. Django writes the same. */
const PREHASHED = 'bcrypt_sha256$';
const LONGEST_WAIT_MS = 10_000;

export type Verdict = 'wrong' | 'right' | 'outdated';

function sha256(password: string): string {
  return createHash('sha256').update(password).digest('hex');
}

function isLong(password: string): boolean {
  return Buffer.byteLength(password) >= BCRYPT_BYTES;
}

function matches(password: string, hash: string): Promise<boolean> {
  if (hash.startsWith(PREHASHED)) return matches(sha256(password), hash.slice(PREHASHED.length));
  // $2y$ is PHP's name for $2b$, and the library gets long passwords wrong under $2a$.
  return bcrypt.compare(password, hash.replace(/^\$2[ay]\$/, '$$2b$$'));
}

/** Keeps every core busy, and leaves one of libuv's threads to files and DNS. */
function defaultConcurrency(): number {
  const threads = Number(process.env.UV_THREADPOOL_SIZE) || 4;
  return Math.max(1, Math.min(availableParallelism() + 1, threads - 1));
}

export class PasswordHasher {
  private readonly gate: Gate;
  private readonly cost: number;
  /** Well formed, and the hash of no password. */
  private readonly decoy: string;

  constructor(private readonly settings: Settings) {
    const { bcryptCost, concurrency, queue } = settings.password;
    this.cost = bcryptCost;
    this.decoy = bcrypt.genSaltSync(bcryptCost).padEnd(60, '.');
    this.gate = new Gate({
      concurrency: concurrency ?? defaultConcurrency(),
      maxWaiting: queue,
      maxWaitMs: LONGEST_WAIT_MS,
    });
  }

  /** For a password that someone has chosen: refuses a weak one, naming `field`. */
  async hashNew(password: string, field = 'password'): Promise<string> {
    assertAcceptablePassword(password, this.settings, field);
    return this.hash(password);
  }

  /** In NFC, so that the password works from any keyboard. */
  hash(typed: string): Promise<string> {
    const password = typed.normalize('NFC');
    return this.gate.run(async () =>
      isLong(password)
        ? PREHASHED + (await bcrypt.hash(sha256(password), this.cost))
        : bcrypt.hash(password, this.cost),
    );
  }

  /**
   * Takes as long without a hash as with one. `around` wraps the comparison once its turn has come, so
   * that a rate limit counts the attempts under way and not those that wait.
   */
  verify(
    typed: string,
    hash: string | null,
    around: (compare: () => Promise<Verdict>) => Promise<Verdict>,
  ): Promise<Verdict> {
    return this.gate.run(() => around(() => this.compare(typed, hash ?? this.decoy)));
  }

  private async compare(typed: string, hash: string): Promise<Verdict> {
    const password = typed.normalize('NFC');
    const current = `${isLong(password) ? PREHASHED : ''}${this.decoy.slice(0, '$2b$12$'.length)}`;
    if (await matches(password, hash)) return hash.startsWith(current) ? 'right' : 'outdated';
    // Another system hashed the password exactly as it was typed.
    return typed !== password && (await matches(typed, hash)) ? 'outdated' : 'wrong';
  }
}
