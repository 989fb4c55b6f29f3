import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Redis } from 'ioredis';
import { findProgram, freePort, Program, temporaryFolder } from './programs.js';

/** A throwaway server on loopback. It saves only when told to. `more` may replace any of these arguments. */
export async function startRedis(more: (port: number) => string[] = () => []) {
  const [folder, port] = [temporaryFolder(), await freePort()];
  // A Sentinel needs a file that it can rewrite.
  const config = join(folder, 'redis.conf');
  writeFileSync(config, '');
  const args = [
    config,
    '--bind',
    '127.0.0.1',
    '--port',
    `${port}`,
    '--dir',
    folder,
    '--save',
    '',
    ...more(port),
  ];
  const server = {
    url: `redis://127.0.0.1:${port}`,
    address: `127.0.0.1:${port}`,
    port,
    folder,
    program: undefined as unknown as Program,
    async start() {
      server.program = new Program(findProgram('redis-server', 'redis-server'), args);
      await server.program.printed(/Ready to accept connections|\+monitor/);
    },
    /** Runs one command on a connection of its own. */
    async call(command: string, ...values: (string | number)[]) {
      const client = new Redis(server.url, { retryStrategy: null }).on('error', () => {});
      return client.call(command, ...values).finally(() => client.disconnect());
    },
    stop: () => server.program.stop('SIGKILL'),
    async remove() {
      await server.stop();
      rmSync(folder, { recursive: true });
    },
  };
  await server.start();
  return server;
}
