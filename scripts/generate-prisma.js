import { execFileSync } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { schemas } from './prisma-schemas.js';

for (const [provider, schema] of Object.entries(schemas)) {
  const file = `prisma/${provider}.derived.prisma`;
  writeFileSync(file, schema);
  execFileSync(process.execPath, ['node_modules/prisma/build/index.js', 'generate', '--schema', file], {
    stdio: 'pipe',
    // `generate` never runs the schema engine, but downloads it unless it is pointed at some program.
    env: { ...process.env, PRISMA_SCHEMA_ENGINE_BINARY: process.execPath, CHECKPOINT_DISABLE: '1' },
  });
  rmSync(file);
}
