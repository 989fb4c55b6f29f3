import { existsSync } from 'node:fs';
import { systemClock } from '../clock.js';
import { loadSettings } from '../config/load.js';
import type { SettingsInput } from '../config/settings.js';
import { SetupError } from '../errors.js';
import { SYSTEM } from '../identity/caller.js';
import { createLogger } from '../logger.js';
import type { Parts } from '../server/parts.js';
import { sqlitePath } from '../storage/open.js';

interface Opening {
  /** Whether to make a SQLite database if there is none. A command that only reads is then in the wrong folder. */
  creates?: boolean;
  overrides?: SettingsInput;
}

export function say(line: string): void {
  process.stdout.write(`${line}\n`);
}

/** Runs a command against the database. The server may be running, and obeys at its next request. */
export async function withParts(
  work: (parts: Parts) => Promise<void>,
  { creates = false, overrides }: Opening = {},
): Promise<void> {
  const { settings, warnings } = loadSettings(overrides);
  const log = createLogger(
    { ...settings.log, level: settings.log.level === 'info' ? 'warn' : settings.log.level },
    2,
  );
  for (const warning of warnings) log.warn(warning);
  const path = sqlitePath(settings);
  if (path && !creates && !existsSync(path)) {
    throw new SetupError(
      `There is no database at ${path}. Set DOORWARD_DATA_DIR or DATABASE_URL, or run: doorward migrate`,
    );
  }

  const [{ openParts }, { mergeDeclarations }] = await Promise.all([
    import('../server/parts.js'),
    import('../access/declared-policy.js'),
  ]);
  const parts = await openParts(settings, log, systemClock);
  try {
    // Only a server knows what its application declares, so a command seeds nothing but an empty database.
    const { store, policySync } = parts;
    if (!(await store.read.role.findFirst())) {
      await store.change(
        SYSTEM,
        async (tx) => (await tx.db.role.findFirst()) ?? policySync.followCode(tx, mergeDeclarations([])),
      );
    }
    await work(parts);
  } finally {
    await parts.closeStorage();
  }
}
