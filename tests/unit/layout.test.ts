import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';

/** A folder of src, or a file that stands beside them. */
const partOf = (path: string) => path.split(sep)[0].replace(/\.[jt]sx?$/, '');

function importsByPart() {
  const imports = new Map<string, Set<string>>();
  for (const file of readdirSync('src', { recursive: true }).filter(
    (name) => /\.tsx?$/.test(name) && !name.includes('generated'),
  )) {
    const targets = imports.get(partOf(file)) ?? new Set();
    for (const { fileName } of ts.preProcessFile(readFileSync(join('src', file), 'utf8')).importedFiles) {
      if (fileName.startsWith('.')) targets.add(partOf(join(dirname(file), fileName)));
    }
    targets.delete(partOf(file));
    imports.set(partOf(file), targets);
  }
  return imports;
}

function findCycle(imports: Map<string, Set<string>>) {
  const cleared = new Set();
  const visit = (part: string, path: string[]) => {
    if (path.includes(part)) return [...path.slice(path.indexOf(part)), part].join(' → ');
    if (cleared.has(part)) return undefined;
    const cycle = [...(imports.get(part) ?? [])]
      .map((target) => visit(target, [...path, part]))
      .find(Boolean);
    cleared.add(part);
    return cycle;
  };
  return [...imports.keys()].map((part) => visit(part, [])).find(Boolean);
}

test('no folders of src import each other, however indirectly', () => {
  const imports = importsByPart();
  expect(findCycle(imports)).toBeUndefined();
  imports.get('storage').add('accounts');
  expect(findCycle(imports)).toMatch(/storage → accounts/);
});
