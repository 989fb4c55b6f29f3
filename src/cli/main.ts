#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { Command } from 'commander';
import { DoorwardError, messageOf, SetupError } from '../errors.js';
import { addAdminCommands } from './admin.js';
import { addAuditCommands } from './audit.js';
import { addBackupCommand } from './backup.js';
import { addKeyCommands } from './keys.js';
import { addPolicyCommands } from './policy.js';
import { addServerCommands } from './serve.js';
import { addUserCommands } from './users.js';

const { version } = JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8')) as {
  version: string;
};

const program = new Command('doorward')
  .description('Sign-in and role-based access control, with a GraphQL API.')
  .version(version)
  .addHelpText('after', '\nEvery command reads its settings from doorward.toml, .env and the environment.');

// Optimising Prisma's WebAssembly takes most of a second and over 100 MB, which only a server earns back.
program.hook('preAction', (_program, command) => {
  if (command.name() === 'serve') return;
  setFlagsFromString('--no-wasm-dynamic-tiering');
  setFlagsFromString('--no-wasm-tier-up');
});

addServerCommands(program);
addAdminCommands(program);
addUserCommands(program);
addPolicyCommands(program);
addKeyCommands(program);
addAuditCommands(program);
addBackupCommand(program);

// A reader that has seen enough, such as `head`, is no failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => process.exit(error.code === 'EPIPE' ? 0 : 1));

try {
  await program.parseAsync();
} catch (error) {
  const isOurs = error instanceof SetupError || error instanceof DoorwardError;
  // A driver puts its cause on the last line.
  const line = isOurs
    ? messageOf(error).replace(/\s*\n\s*/g, ' ')
    : messageOf(error).trim().split('\n').at(-1);
  process.stderr.write(`doorward: ${line}\n`);
  process.exitCode = 1;
}
