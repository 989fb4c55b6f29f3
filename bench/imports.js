import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { writeFile } from 'node:fs/promises';
import { fileURLToPath } from 'node:url';
import bcrypt from 'bcrypt';
import { PASSWORD } from './rig.js';

const COMMAND = fileURLToPath(new URL('../dist/cli/main.js', import.meta.url));
const REPORT_USAGE = `data:text/javascript,import { writeSync } from 'node:fs';
  process.on('exit', () => writeSync(3, JSON.stringify(process.resourceUsage())));`;
const FIRST_NAMES = ['Ada', 'Bo', 'Chloé', 'Dmitri', 'Eun-ji', 'Farah', 'Göran', 'Hiro'];
const LAST_NAMES = ['Holt', 'Lind', 'Müller', 'Okafor', "O'Brien", 'Silva', 'Tanaka'];

/** Oldest first, as exports are. The addresses are in no order, which is the hard case for an index. */
function* csv(rows) {
  const hash = bcrypt.hashSync(PASSWORD, 10);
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

/** Imports a generated CSV into a new installation, with the built command. */
async function importUsers(rig, provider, rows) {
  const [file, env] = [rig.newPath('users.csv'), await rig.doorwardEnv(provider)];
  await writeFile(file, csv(rows));
  const args = ['--import', REPORT_USAGE, COMMAND, 'users', 'import', file];
  const startedAt = performance.now();
  const { status, output } = spawnSync(process.execPath, args, {
    cwd: rig.folder,
    env,
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'inherit', 'pipe'],
  });
  const seconds = (performance.now() - startedAt) / 1000;
  if (status !== 0 || !output[1].includes(`Imported ${rows} user`))
    throw new Error(`The import did not add every user:\n${output[1].slice(-2000)}`);
  return { seconds, megabytes: (JSON.parse(output[3]).maxRSS * 1024) / 1e6 };
}

export async function imports(rig, { rows }, report) {
  for (const provider of ['postgres', 'sqlite']) {
    const [few, many] = [await importUsers(rig, provider, rows / 10), await importUsers(rig, provider, rows)];
    report(`${provider}: ${rows / 10} users, s`, few.seconds, { most: 60 });
    report(`${provider}: ${rows} users, ${many.seconds.toFixed(0)} s ÷ that`, many.seconds / few.seconds, {
      most: 12,
    });
    report(`${provider}: peak memory, MB`, many.megabytes, { most: 400 });
  }
}
