// Records the package's exports as released. From then on a test fails when one of them goes.
import { writeFileSync } from 'node:fs';
import { format, resolveConfig } from 'prettier';
import { publicExports, RELEASED_EXPORTS } from './public-exports.js';

const json = JSON.stringify(await publicExports(), null, 2);
writeFileSync(RELEASED_EXPORTS, await format(json, { ...(await resolveConfig(RELEASED_EXPORTS)), parser: 'json' }));
