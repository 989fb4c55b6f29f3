import { GraphQLError } from 'graphql';
import { Arg, Field, FieldResolver, Int, ObjectType, Query, Resolver, Root } from 'type-graphql';
import { expect, test } from 'vitest';
import { Guard, Public, rule } from '../../../src/index.js';
import { takeTurn } from '../../../src/platform/turns.js';
import { sharedServer, startServer } from '../../support/server.js';

// An application's fields may fail for every item of a long list.

const range = (count: number) => Array.from({ length: count }, (_, index) => index);
const refusal = (more = {}) => new GraphQLError('No.', { extensions: { code: 'MINE', ...more } });

let onWording: (index: number) => void = () => undefined;

@ObjectType()
class Line {
  @Field(() => Int)
  index: number;

  @Field(() => [Line])
  parts: Line[];

  @Field(() => Int, { nullable: true })
  @Guard(rule({ cache: 'no_cache' })(() => false))
  denied: number;
}

@Resolver(() => Line)
class LineResolver {
  @Query(() => [Line], { nullable: true })
  @Public()
  lines(@Arg('count', () => Int) count: number) {
    const parts = range(20).map((index) => ({ index }));
    return range(count).map((index) => ({ index, parts: index === 301 ? [] : parts }));
  }

  @Query(() => [Line], { nullable: true })
  @Public()
  lineSet(@Arg('count', () => Int) count: number) {
    return new Set(this.lines(count));
  }

  @Query(() => [[Line]], { nullable: true })
  @Public()
  lineGroups(@Arg('count', () => Int) count: number) {
    return [this.lines(count)];
  }

  @Query(() => [Line], { nullable: 'itemsAndList' })
  @Public()
  lostLines(@Arg('count', () => Int) count: number) {
    return range(count).map(() => refusal());
  }

  @FieldResolver(() => [Line], { nullable: 'itemsAndList' })
  rejectedParts() {
    return [Promise.reject(refusal())];
  }

  @FieldResolver(() => Int, { nullable: true })
  coded(@Root() { index }: Line) {
    throw refusal({ hint: 'Try later.', http: { status: 400 + (index % 2) * 9 } });
  }

  @FieldResolver(() => Int, { nullable: true })
  withHeader(@Root() { index }: Line) {
    throw refusal({ http: { headers: new Map([['x-last', String(index)]]) } });
  }

  @FieldResolver(() => Int, { nullable: true })
  uncoded() {
    throw new GraphQLError('A secret.');
  }

  @FieldResolver(() => Int, { nullable: true })
  async unexpected() {
    throw new Error('A secret.');
  }

  @FieldResolver(() => Int, { nullable: true })
  watched(@Root() { index }: Line) {
    // The code of such an error is read only as the server words and logs it.
    throw Object.defineProperty(new Error('Watched.'), 'code', { get: () => onWording(index) });
  }

  @FieldResolver(() => Int)
  required(@Root() { index }: Line) {
    if (index >= 300) throw refusal();
    return index;
  }
}

const server = sharedServer({ resolvers: [LineResolver] });

async function answerTo(field: string, count: number, list = 'lines') {
  const response = await server.anonymous.fetch('/graphql', {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify({ query: `{ ${list}(count: ${count}) {\n${field} } }` }),
  });
  const text = (await response.text()).replaceAll(response.headers.get('x-request-id'), 'ID');
  return { status: response.status, headers: response.headers, ...JSON.parse(text) };
}

async function withUnhandled(ask) {
  const unhandled = [];
  const note = (reason) => unhandled.push(reason);
  process.on('unhandledRejection', note);
  const answer = await ask();
  for (let turn = 0; turn < 10; turn++) await takeTurn();
  process.off('unhandledRejection', note);
  return { ...answer, unhandled };
}

test.each([
  ['denied', 200, 'UNAUTHORIZED'],
  ['coded', 409, 'MINE'],
  ['uncoded', 200, 'INTERNAL_SERVER_ERROR'],
  ['unexpected', 200, 'INTERNAL_SERVER_ERROR'],
])('each of 1,200 errors of the field %s reads as one of two does', async (field, status, code) => {
  const [few, many] = [await answerTo(field, 2), await answerTo(field, 1200)];
  expect([few.status, many.status, few.errors[0].extensions.code]).toEqual([status, status, code]);
  expect(many.errors).toEqual(range(1200).map((n) => ({ ...few.errors[0], path: ['lines', n, field] })));
  expect(JSON.stringify(many.errors)).not.toMatch(/secret|http/);
});

test('the last of many errors sets a header of the reply', async () => {
  expect((await answerTo('withHeader', 1200)).headers.get('x-last')).toBe('1199');
});

test('a step that needs a turn does not wait until all errors are worded', async () => {
  let [latest, latestAtItsTurn] = [0, Infinity];
  onWording = (index) => {
    latest = index;
    if (index === 0) void takeTurn().then(() => (latestAtItsTurn = latest));
  };
  expect((await answerTo('watched', 1200)).errors).toHaveLength(1200);
  expect([latest, latestAtItsTurn < 600]).toEqual([1199, true]);
});

test.each(['lines', 'lineSet', 'lineGroups'])(
  'in %s, a late failure before an immediate one is no unhandled rejection',
  async (list) => {
    const { data, errors, unhandled } = await withUnhandled(() =>
      answerTo('parts { index } required', 302, list),
    );
    expect([data, errors.length, errors[0].path.at(-1), unhandled]).toEqual([
      { [list]: null },
      1,
      'required',
      [],
    ]);
  },
);

test('a reply may have as many errors as the cost limit, and one with more is refused', async () => {
  const { anonymous } = await startServer({
    resolvers: [LineResolver],
    env: { DOORWARD_LIMITS_COST: '1000' },
  });
  const queries = [
    (count: number) => `{ lines(count: ${count}) { denied } }`,
    (count: number) => `{ lines(count: ${count}) { withHeader } }`,
    (count: number) => `{ lostLines(count: ${count}) { index } }`,
  ];
  for (const query of queries) {
    expect((await anonymous.send(query(1000))).errors).toHaveLength(1000);
    for (const count of [1001, 5000])
      expect(await anonymous.send(query(count))).toMatchObject({
        data: null,
        errors: [
          {
            message: 'The reply would have more than 1000 errors. Leave out the fields that fail.',
            extensions: { code: 'LIMIT_EXCEEDED', limit: 'errors' },
          },
        ],
      });
  }

  const dropped = await withUnhandled(() =>
    anonymous.send('{ lines(count: 1200) { withHeader rejectedParts { index } } }'),
  );
  expect(dropped).toMatchObject({ errors: [{ extensions: { limit: 'errors' } }], unhandled: [] });
});
