import {
  buildSchema,
  getIntrospectionQuery,
  graphqlSync,
  GraphQLError,
  introspectionFromSchema,
} from 'graphql';
import { Arg, Field, Int, ObjectType, Query, Resolver, Root, FieldResolver } from 'type-graphql';
import { expect, test } from 'vitest';
import { JsonScalar, Public, Requires } from '../../../src/index.js';
import { takeTurn } from '../../../src/platform/turns.js';
import { sharedServer } from '../../support/server.js';

// What is read, resolved or written a piece at a time must come out as it would in one go.

const AWKWARD = {
  text: '"\\\n\u2028\ud83d 😀 </script>',
  numbers: [-0, 1e21, NaN],
  missing: undefined,
  holes: [undefined, () => 0],
  date: new Date(0),
  empty: [{}, []],
};

let onRow: (index: number) => void;

@ObjectType()
class Row {
  @Field(() => Int)
  index: number;

  @Field(() => JsonScalar)
  data: object;

  @Field(() => Int, { nullable: true })
  @Requires('users.read')
  secret: number;
}

@Resolver(() => Row)
class RowResolver {
  @Query(() => [Row])
  @Public()
  rows(@Arg('count', () => Int) count: number) {
    return Array.from({ length: count }, (_, index) => ({ index, data: AWKWARD, secret: index }));
  }

  @Query(() => [Row], { nullable: 'items' })
  @Public()
  promisedRows() {
    const lost = new GraphQLError('Lost.', { extensions: { code: 'MINE' } });
    return range(5000).map((index) => (index === 4999 ? Promise.reject(lost) : Promise.resolve({ index })));
  }

  @FieldResolver(() => Int)
  progress(@Root() { index }: Row) {
    onRow(index);
    return index;
  }

  @FieldResolver(() => Int, { nullable: true })
  fragile(@Root() { index }: Row) {
    if (index === 900) throw new GraphQLError('No.', { extensions: { code: 'MINE', http: { status: 418 } } });
    return index;
  }

  @Query(() => String)
  @Public()
  textOf(@Arg('data', () => JsonScalar) data: object) {
    return JSON.stringify(data);
  }
}

const server = sharedServer({ resolvers: [RowResolver] });
const range = (count: number) => Array.from({ length: count }, (_, index) => index);
const post = (body: string) =>
  server.anonymous.fetch('/graphql', {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body,
  });
const withData = (json: string) =>
  `{"query":"query ($data: JSON!) { textOf(data: $data) }","variables":{"data":${json}}}`;

test('a large body arrives whole, also indented and with a byte order mark', async () => {
  const records = range(3000).map((id) => ({ id, name: `"${id}", [é]`, tags: [[id], {}] }));
  const data = { records, byId: Object.fromEntries(records.map(({ id, name }) => [2999 - id, name])) };
  for (const body of [withData(JSON.stringify(data)), `\uFEFF${withData(JSON.stringify(data, null, 2))}\r\n`])
    expect(await (await post(body)).json()).toEqual({ data: { textOf: JSON.stringify(data) } });
});

test('a large body that is malformed gets the answer of a small one', async () => {
  const answer = async (count: number) => {
    const response = await post(withData(`[${range(count)},]`));
    return [response.status, await response.json()];
  };
  const small = await answer(3);
  expect(small[0]).toBe(400);
  expect(await answer(30_000)).toEqual(small);
});

test('`__proto__` is refused among the last keys of a wide object', async () => {
  const wide = (last: string) => withData(`{${range(9000).map((n) => `"k${n}":0`)},"${last}":{"a":1}}`);
  expect([(await post(wide('proto'))).status, (await post(wide('__proto__'))).status]).toEqual([200, 400]);
});

test('a large reply is the text that a small one would be', async () => {
  for (const count of [3, 12_000]) {
    const response = await post(JSON.stringify({ query: `{ rows(count: ${count}) { index data } }` }));
    const rows = range(count).map((index) => ({ index, data: AWKWARD }));
    expect(await response.text()).toBe(`${JSON.stringify({ data: { rows } })}\n`);
  }
});

test("each of 2,000 denials is reported, and an application's error among them sets the status", async () => {
  const response = await post(JSON.stringify({ query: '{ rows(count: 2000) { secret fragile } }' }));
  const { data, errors } = await response.json();
  const withCode = (code: string) => errors.filter(({ extensions }) => extensions.code === code);
  expect([response.status, errors.length, withCode('MINE').length]).toEqual([418, 2001, 1]);
  const [first] = withCode('UNAUTHORIZED');
  expect(first.locations).toEqual([{ line: 1, column: 23 }]);
  expect(withCode('UNAUTHORIZED')).toEqual(
    range(2000).map((index) => ({ ...first, path: ['rows', index, 'secret'] })),
  );
  expect(data.rows).toEqual(range(2000).map((n) => ({ secret: null, fragile: n === 900 ? null : n })));
});

test('an item that fails before its turn is an error in the reply, not an unhandled rejection', async () => {
  const { data, errors } = await server.anonymous.send('{ promisedRows { index } }');
  expect(data.promisedRows).toEqual([...range(4999).map((index) => ({ index })), null]);
  expect(errors).toMatchObject([{ message: 'Lost.', path: ['promisedRows', 4999] }]);
});

test('a step that needs a turn waits for one slice of a large reply, not for all', async () => {
  let [latest, latestAtItsTurn] = [0, Infinity];
  onRow = (index) => {
    latest = index;
    if (index === 0) void takeTurn().then(() => (latestAtItsTurn = latest));
  };
  expect(await server.anonymous.ok('{ rows(count: 20000) { progress } }')).toHaveLength(20_000);
  expect(latestAtItsTurn).toBeLessThan(4000);
});

test('pages that wait for each other are all read, also after one has failed', async () => {
  const page = 'users(first: 100) { nodes { id } }';
  const failing = range(3).map((n) => `bad${n}: users(first: 100, offset: -1) { nodes { id } }`);
  const { data, errors } = await server.root.send(`{ ${failing} ${range(9).map((n) => `p${n}: ${page}`)} }`);
  const alone = await server.root.ok(`{ ${page} }`);
  expect(Object.values(data)).toEqual([null, null, null, ...range(9).map(() => alone)]);
  expect(errors.map(({ extensions }) => extensions.code)).toEqual(Array(3).fill('BAD_USER_INPUT'));
});

test("introspection is whole, and that of an application's other schema stays synchronous", async () => {
  const source = getIntrospectionQuery();
  const { data } = await server.anonymous.send(source);
  expect(data).toEqual(graphqlSync({ schema: server.doorward.schema, source, contextValue: {} }).data);
  const other = introspectionFromSchema(buildSchema('type Query { mine: Int }'));
  expect(other.__schema.types.map(({ name }) => name)).toContain('Query');
});

test('a query with many mistakes is told of 25, and that there are more', async () => {
  const { errors } = await server.anonymous.send(`{ ${range(40).map((n) => `unknown${n}`)} }`);
  expect(errors).toHaveLength(26);
  expect(errors.at(-1).message).toMatch(/Too many validation errors/);
});
