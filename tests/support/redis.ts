import { rmSync } from 'node:fs';
import { findProgram, freePort, Program, temporaryFolder } from './programs.js';

/** A throwaway server on loopback. It saves only when told to. `more` may replace any of these arguments. */
export async function startRedis(more: (port: number) => string[] = () => []) {
  const [folder, port] = [temporaryFolder(), await freePort()];
  const args = ['--bind', '127.0.0.1', '--port', `${port}`, '--dir', folder, '--save', '', ...more(port)];
  const server = {
    url: `redis://127.0.0.1:${port}`,
    port,
    folder,
    program: undefined as unknown as Program,
    async start() {
      server.program = new Program(findProgram('redis-server', 'redis-server'), args);
      await server.program.printed(/Ready to accept connections/);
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
