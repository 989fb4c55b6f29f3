import { resolve } from 'node:path';
import ts from 'typescript';

const ENTRIES = {
  doorward: 'src/index.ts',
  'doorward/client': 'src/client/index.ts',
  'doorward/react': 'src/react/index.ts',
};

export const RELEASED_EXPORTS = 'tests/fixtures/released/exports.json';

/** Types exist only in the source. Only `export *` needs other files, and those lie beside the entry. */
function namesOf(entry: string): string[] {
  const beside = entry === ENTRIES.doorward ? [] : ts.sys.readDirectory(resolve(entry, '..'), ['.ts', '.tsx']);
  const options = { noResolve: true, noLib: true, types: [], module: ts.ModuleKind.NodeNext, jsx: ts.JsxEmit.Preserve };
  const program = ts.createProgram([resolve(entry), ...beside], options);
  const checker = program.getTypeChecker();
  const module = checker.getSymbolAtLocation(program.getSourceFile(resolve(entry))!)!;
  return checker.getExportsOfModule(module).map(({ name }) => name);
}

/** What each entry point of the package exports. */
export async function publicExports(): Promise<Record<string, { values: string[]; types: string[] }>> {
  const entries = Object.entries(ENTRIES).map(async ([name, entry]) => {
    const values = Object.keys(await import(resolve(entry))).sort();
    const types = namesOf(entry).filter((each) => !values.includes(each));
    return [name, { values, types: types.sort() }] as const;
  });
  return Object.fromEntries(await Promise.all(entries));
}
