import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseInTurns } from '../../src/platform/input/json-pieces.js';

const PIECE_LENGTHS = [0, 1, 3, 8, 30];
const SETTINGS = { seed: 1, numRuns: 600 };

/** As text, which shows the order of keys, and a `__proto__` that has become a prototype. */
async function outcome(parse: () => unknown) {
  try {
    return JSON.stringify([await parse()]);
  } catch (error) {
    return error.name;
  }
}

async function expectAsNative(text: string) {
  const native = await outcome(() => JSON.parse(text));
  for (const length of PIECE_LENGTHS)
    expect(await outcome(() => parseInTurns(text, length)), `${text} in pieces of ${length}`).toBe(native);
}

const space = fc.constantFrom('', '', '', ' ', '\r\n\t', ' '.repeat(12));
const padded = (text: fc.Arbitrary<string>) => fc.tuple(space, text, space).map((parts) => parts.join(''));
const KEYS = ['"a"', '"b"', '"7"', '"0"', '""', '"__proto__"', '"\\u005f_proto__"', '"toString"', '"],\\"{"'];
const LEAVES = ['0', '-1.5e3', 'null', 'true', '"\\\\"', '"\\\\\\""', '"[,}"', '"\\ud83d"', '"😀"', '""'];
const { value: json } = fc.letrec<Record<string, string>>((tie) => ({
  value: padded(fc.oneof({ maxDepth: 4 }, fc.constantFrom(...LEAVES), tie('list'), tie('object'))),
  list: fc.tuple(fc.array(tie('value'), { maxLength: 4 }), space).map(([items, end]) => `[${items}${end}]`),
  object: fc
    .array(fc.tuple(padded(fc.constantFrom(...KEYS)), tie('value')), { maxLength: 4 })
    .map((members) => `{${members.map((member) => member.join(':'))}}`),
}));

test('JSON reads the same in pieces of any length', async () => {
  await fc.assert(fc.asyncProperty(json, expectAsNative), SETTINGS);
});

test('and so does JSON with a character too many, too few or wrong', async () => {
  const slip = fc.constantFrom('', '', ',', ':', '[', ']', '{', '}', '"', '\\', '1', '\u00a0');
  await fc.assert(
    fc.asyncProperty(json, fc.nat(), fc.nat(1), slip, (text, place, removed, added) => {
      const at = place % (text.length + 1);
      return expectAsNative(text.slice(0, at) + added + text.slice(at + removed));
    }),
    SETTINGS,
  );
});

test.each([
  '',
  '    ',
  '1,2',
  '1],[2',
  '[1,2,]',
  '[,1,2]',
  '[1,,2]',
  '[1,2}',
  '{"a":1,}',
  '{"a":[1,2]]',
  '[[1,2][3,4]]',
  '[1[2,3]]',
  '{[1,2]:3}',
  '[1,2',
  '["open',
])('%j is refused in pieces of any length', async (text) => {
  for (const length of PIECE_LENGTHS) await expect(parseInTurns(text, length)).rejects.toThrow(SyntaxError);
});

test('other work goes on between the pieces', async () => {
  const text = JSON.stringify(Array.from({ length: 20_000 }, (_, index) => ({ index })));
  let [rounds, isDone] = [0, false];
  const count = () => void (isDone || (rounds++, setImmediate(count)));
  setImmediate(count);
  await parseInTurns(text).finally(() => (isDone = true));
  expect(rounds).toBeGreaterThan(text.length / 20_000);
});
