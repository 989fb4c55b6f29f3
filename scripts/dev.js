// Restarts the server from its source, and rebuilds the pages, whenever a file changes.
import { spawn } from 'node:child_process';

const children = [
  ['node_modules/tsx/dist/cli.mjs', 'watch', '--clear-screen=false', 'src/cli/main.ts', 'serve'],
  ['node_modules/vite/bin/vite.js', 'build', '--watch', '--no-emptyOutDir', '--logLevel', 'warn'],
].map((args) => spawn(process.execPath, args, { stdio: 'inherit' }));

const stop = () => children.forEach((child) => child.kill());
for (const child of children) child.on('exit', stop);
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, stop);
