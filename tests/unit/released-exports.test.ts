import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { publicExports, RELEASED_EXPORTS } from '../../scripts/public-exports.js';

const released = JSON.parse(readFileSync(RELEASED_EXPORTS, 'utf8'));
const current = await publicExports();

test.each(['doorward', 'doorward/client', 'doorward/react'])('%s keeps every released export', (entry) => {
  const { values, types } = current[entry];
  expect(released[entry].values.filter((name) => !values.includes(name))).toEqual([]);
  expect(released[entry].types.filter((name) => ![...types, ...values].includes(name))).toEqual([]);
});

test('docs/library.md names every export of doorward', () => {
  const page = readFileSync('docs/library.md', 'utf8');
  const { values, types } = current.doorward;
  expect([...values, ...types].filter((name) => !new RegExp(`\`@?${name}\\b`).test(page))).toEqual([]);
});
