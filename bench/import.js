// Usage: node bench/import.js [ROWS]
// Imports a generated CSV with the built command, and prints the time and the peak memory as JSON.
// It uses a temporary SQLite installation, or the empty database at DATABASE_URL, which keeps the users.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import bcrypt from 'bcrypt';

const COMMAND = fileURLToPath(new URL('../dist/cli/main.js', import.meta.url));
const REPORT_USAGE = `data:text/javascript,import { writeSync } from 'node:fs';
  process.on('exit', () => writeSync(3, JSON.stringify(process.resourceUsage())));`;
const FIRST_NAMES = ['Ada', 'Bo', 'Chloé', 'Dmitri', 'Eun-ji', 'Farah', 'Göran', 'Hiro'];
const LAST_NAMES = ['Holt', 'Lind', 'Müller', 'Okafor', "O'Brien", 'Silva', 'Tanaka'];

const rows = Number(process.argv[2] ?? 100_000);
if (!Number.isInteger(rows) || rows < 1) {
  console.error('Usage: node bench/import.js [ROWS]');
  process.exit(1);
}

/** Oldest first, as exports are. The addresses are in no order, which is the hard case for an index. */
function* csv() {
  const hash = bcrypt.hashSync('harbour-lantern-42', 10);
  let text = 'id,email,first_name,last_name,password_hash,is_verified,roles,created_at\n';
  for (let row = 1; row <= rows; row++) {
    const email = `${createHash('sha256').update(String(row)).digest('hex').slice(0, 8)}.${row}@example.com`;
    const names = [FIRST_NAMES[row % FIRST_NAMES.length], LAST_NAMES[row % LAST_NAMES.length]];
    const createdAt = new Date(Date.UTC(2020, 0) + row * 60_000).toISOString();
    text += `${[row, email, ...names, hash, row % 10 > 0, 'user', createdAt].join()}\n`;
    if (row % 1000 === 0 || row === rows) {
      yield text;
      text = '';
    }
  }
}

const folder = mkdtempSync(join(tmpdir(), 'doorward-bench-'));
try {
  await writeFile(join(folder, 'users.csv'), csv());
  const { DATABASE_URL, DOORWARD_SECRET = 'the-server-secret-of-the-import-benchmark' } = process.env;
  const env = {
    DOORWARD_DATA_DIR: join(folder, 'data'),
    ...(DATABASE_URL && { DATABASE_URL, DOORWARD_SECRET }),
  };
  const startedAt = performance.now();
  const { status, output } = spawnSync(
    process.execPath,
    ['--import', REPORT_USAGE, COMMAND, 'users', 'import', 'users.csv'],
    { cwd: folder, env, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit', 'pipe'] },
  );
  const seconds = (performance.now() - startedAt) / 1000;
  if (status !== 0 || !output[1].includes(`Imported ${rows} user`))
    throw new Error(`The import did not add every user:\n${output[1].slice(-2000)}`);
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(output[3]);
  const round = (number) => Math.round(number * 10) / 10;
  console.log(
    JSON.stringify({
      database: DATABASE_URL?.startsWith('postgres') ? 'postgresql' : 'sqlite',
      rows,
      seconds: round(seconds),
      cpuSeconds: round((userCPUTime + systemCPUTime) / 1e6),
      peakMegabytes: round((maxRSS * 1024) / 1e6),
    }),
  );
} finally {
  rmSync(folder, { recursive: true, force: true });
}
