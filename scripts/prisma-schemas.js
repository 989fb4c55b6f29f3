import { readFileSync } from 'node:fs';

const model = readFileSync(new URL('../prisma/schema.prisma', import.meta.url), 'utf8');

/** The Prisma schema of each provider. Lines marked `// postgresql:` count for that one alone. */
export const schemas = {
  sqlite: model,
  postgresql: model
    .replace('provider = "sqlite"', 'provider = "postgresql"')
    .replace('generated/sqlite', 'generated/postgresql')
    .replaceAll('// postgresql: ', ''),
};
