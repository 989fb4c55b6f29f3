import { resolve } from 'node:path';
import { onTestFinished, test } from 'vitest';
import { newInstallation } from '../../support/installation.js';
import { Program } from '../../support/programs.js';
import { tourShop } from '../../support/shop.js';

test('the example shop runs, and shows each role what it may see', async () => {
  const installation = await newInstallation();
  const loader = resolve('node_modules/tsx/dist/loader.mjs');
  const shop = new Program(process.execPath, ['--import', loader, resolve('examples/shop/main.ts')], {
    cwd: installation.folder,
    env: { ...installation.env, TSX_TSCONFIG_PATH: resolve('examples/shop/tsconfig.json') },
  });
  onTestFinished(() => shop.stop().then(installation.remove));
  await tourShop(shop);
});
