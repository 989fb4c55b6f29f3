import { GraphQLError, type GraphQLObjectType } from 'graphql';
import {
  Arg,
  Ctx,
  Field,
  FieldResolver,
  InterfaceType,
  Mutation,
  ObjectType,
  Query,
  Resolver,
  Root,
  UseMiddleware,
} from 'type-graphql';
import { expect, onTestFinished, test } from 'vitest';
import {
  DoorwardError,
  Guard,
  hasPermission,
  JsonScalar,
  not,
  or,
  Public,
  Requires,
  rule,
  SelfOr,
  SignedIn,
  User,
} from '../../../src/index.js';
import { PASSWORD } from '../../support/client.js';
import { sharedServer } from '../../support/server.js';

const outage = () => Object.assign(new Error('connect ECONNREFUSED db:5432'), { code: 'ECONNREFUSED' });
const fails = rule()(() => Promise.reject(outage()));
const isBanned = rule()((_parent, _args, { caller }) => caller?.can('notes.banned') ?? false);

@InterfaceType()
abstract class Filed {
  @Field(() => String, { nullable: true })
  @Requires('notes.shelf')
  shelf: string;
}

@ObjectType({ implements: Filed })
class Note {
  @Field(() => String, { nullable: true })
  @SelfOr<Note>('notes.read', { userId: (note) => note.authorId })
  text: string;

  authorId: string;
}

class Shouting {
  async use(_action, next) {
    return (await next()).toUpperCase();
  }
}

const answer = (name: string, ...decorators: MethodDecorator[]) => {
  class Answer {
    [name]() {
      return true;
    }
  }
  Reflect.decorate(
    [Query(() => Boolean, { nullable: true }), ...decorators],
    Answer.prototype,
    name,
    undefined,
  );
  return Answer;
};

@Resolver(() => User)
class Notes {
  @Query(() => Note)
  @Public()
  note(@Arg('authorId', () => String) authorId: string) {
    return { authorId, text: 'Buy oil', shelf: 'top' };
  }

  @Query(() => User, { nullable: true })
  @Public()
  author(@Arg('id', () => String) id: string, @Ctx() { findUser }) {
    return findUser(id);
  }

  @Query(() => JsonScalar)
  @SignedIn()
  async usersInContext(@Ctx() { findUser, caller }) {
    return [await findUser(caller.user.id), caller.user];
  }

  @FieldResolver(() => JsonScalar)
  asGiven(@Root() user) {
    return user;
  }

  @Query(() => String)
  @Public()
  @UseMiddleware(Shouting)
  greeting(@Ctx() { services }) {
    return services.greeting;
  }

  @Query(() => Number)
  @Public()
  batchSize(@Arg('key', () => String) key: string, @Ctx() { load }) {
    return load(countKeys, key);
  }

  @Mutation(() => Boolean)
  @Public()
  mayReadNotes(@Ctx() { services }) {
    return services.mayReadNotes();
  }

  @Mutation(() => Boolean)
  @SignedIn()
  async fileNote(@Ctx() { audit }) {
    await audit('note.file', { type: 'note', id: 'n1' }, { shelf: 'top' });
    return true;
  }

  @Query(() => Boolean)
  @Public()
  raise(@Arg('kind', () => String) kind: string) {
    throw {
      typed: new DoorwardError('NOTE_LOCKED', 'The note is locked.', { days: 3 }),
      graphql: new GraphQLError('Pay first.', { extensions: { code: 'UNPAID' } }),
      plain: new Error('SELECT * FROM notes'),
    }[kind];
  }
}

const countKeys = async (keys: string[]) => new Map(keys.map((key) => [key, keys.length]));

const server = sharedServer({
  resolvers: [
    Notes,
    answer('forAnyone', Public()),
    answer('forMembers', SignedIn()),
    answer('forEditors', Requires('notes.read', 'notes.write')),
    answer(
      'forFirstNames',
      SignedIn(),
      Guard(
        rule()((_, __, { caller }) => !!caller.user.firstName),
        'Needs a name.',
      ),
    ),
    answer('closedInWords', Guard(rule()(() => 'Closed on Sundays.'))),
    answer('duringOutage', Guard(fails)),
    answer('notDuringOutage', Guard(not(fails))),
    answer('orDuringOutage', Guard(or(hasPermission('notes.read'), fails))),
    answer('unlessBanned', Guard(not(hasPermission('notes.banned')))),
    answer('unlessBannedByOwnRule', Guard(not(isBanned))),
  ],
  context(context, { headers }) {
    if (headers['x-tenant']) throw new DoorwardError('NOT_FOUND', 'There is no such tenant.');
    if (headers['x-clash']) return { caller: 'anyone' };
    const mayReadNotes = () => context.caller.can('notes.read');
    return { services: { greeting: `hello ${headers['x-name']}`, mayReadNotes } };
  },
});

const holder = async (...grants: string[]) =>
  server.root.newUser({ roles: [await server.root.newRole(grants)] });

test("an application's fields are under the same rules as Doorward's", async () => {
  const [reader, editor] = [await holder('notes.read'), await holder('notes.read', 'notes.write')];
  const callers = [server.anonymous, server.anonymous.as('stale'), reader, editor];
  const outcomes = (field: string) => Promise.all(callers.map((caller) => caller.outcome(`{ ${field} }`)));
  expect(await outcomes('forAnyone')).toEqual(['OK', 'OK', 'OK', 'OK']);
  expect(await outcomes('forMembers')).toEqual(['UNAUTHORIZED', 'INVALID_TOKEN', 'OK', 'OK']);
  expect(await outcomes('forEditors')).toEqual(['UNAUTHORIZED', 'INVALID_TOKEN', 'FORBIDDEN', 'OK']);
  expect(await reader.error('{ forEditors }')).toMatchObject({ permission: 'notes.write' });
});

test('a rule on a field, or on its interface, denies only that field', async () => {
  const [author, stranger, clerk] = [
    await holder(),
    await holder(),
    await holder('notes.read', 'notes.shelf'),
  ];
  const read = async (caller) =>
    (await caller.send(`{ note(authorId: "${author.id}") { text shelf } }`)).data.note;
  expect(await read(author)).toEqual({ text: 'Buy oil', shelf: null });
  expect(await read(stranger)).toEqual({ text: null, shelf: null });
  expect(await read(clerk)).toEqual({ text: 'Buy oil', shelf: 'top' });
});

test('several rules are asked from the top, until one denies, and described in that order', async () => {
  const callers = [server.anonymous, await holder(), await server.root.newUser({ firstName: 'Mira' })];
  const outcomes = await Promise.all(callers.map((caller) => caller.outcome('{ forFirstNames }')));
  expect(outcomes).toEqual(['UNAUTHORIZED', 'FORBIDDEN', 'OK']);
  const { forFirstNames } = (server.doorward.schema.getType('Query') as GraphQLObjectType).getFields();
  expect(forFirstNames.description).toBe('Needs a signed-in caller. Needs a name.');
});

test('every permission that a rule names is in the catalogue, and protected', async () => {
  const { nodes } = await server.root.ok('{ permissions(search: "notes.") { nodes { code } } }');
  expect(nodes.map(({ code }) => code)).toEqual(['notes.banned', 'notes.read', 'notes.shelf', 'notes.write']);
  expect(await server.root.outcome('mutation { deletePermission(code: "notes.banned") }')).toBe('PROTECTED');
});

test('a rule may deny in words, but a refused token is still told as such', async () => {
  expect(await server.root.error('{ closedInWords }')).toMatchObject({
    code: 'FORBIDDEN',
    message: 'Closed on Sundays.',
  });
  expect(await server.anonymous.as('stale').outcome('{ closedInWords }')).toBe('INVALID_TOKEN');
});

test.each(['duringOutage', 'notDuringOutage', 'orDuringOutage'])(
  'a rule that throws neither denies nor allows: %s',
  async (field) => {
    const { data, errors } = await (await holder()).send(`{ ${field} }`);
    expect([data, errors[0].extensions]).toEqual([{ [field]: null }, { code: 'UNAVAILABLE' }]);
    expect(JSON.stringify(errors)).not.toContain('5432');
  },
);

test('a negated rule stays shut while the caller cannot be looked up', async () => {
  const [banned, member] = [await holder('notes.banned'), await holder()];
  const query = '{ unlessBanned unlessBannedByOwnRule }';
  const shut = { unlessBanned: null, unlessBannedByOwnRule: null };
  expect(await member.outcome(query)).toBe('OK');
  expect((await banned.send(query)).data).toEqual(shut);

  const input = { name: 'Script', password: PASSWORD, permissions: ['notes.*'] };
  const { secret } = await banned.ok(
    'mutation ($input: CreateApiKeyInput!) { createApiKey(input: $input) { secret } }',
    { input },
  );
  await server.installation.sql('ALTER TABLE "ApiKey" RENAME TO "Away"');
  onTestFinished(async () => void (await server.installation.sql('ALTER TABLE "Away" RENAME TO "ApiKey"')));
  const { data, errors } = await banned.as(secret).send(query);
  expect([data, errors[0].extensions.code]).toEqual([shut, 'INTERNAL_SERVER_ERROR']);
});

test('a User that an application returns keeps its private fields', async () => {
  const mira = await server.root.newUser({ username: 'mira', firstName: 'Mira', metadata: { plan: 'gold' } });
  const { fields } = await mira.ok('{ __type(name: "User") { fields { name type { kind } } } }');
  const open = ['id', 'username', 'displayName', 'createdAt', 'asGiven'];
  const closed = fields.filter(({ name }) => !open.includes(name));
  expect(closed.map(({ name }) => name)).toEqual(expect.arrayContaining(['email', 'metadata', 'sessions']));
  const selection = closed.map(({ name, type }) =>
    type.kind === 'SCALAR' ? name : `${name} { __typename }`,
  );
  const query = `{ author(id: "${mira.id}") { username ${selection.join(' ')} } }`;
  for (const stranger of [server.anonymous, await holder()]) {
    const { data, errors } = await stranger.send(query);
    expect(Object.values(data.author).filter((value) => value !== null)).toEqual(['mira']);
    expect(errors).toHaveLength(closed.length);
  }
  expect(await mira.ok(query)).toMatchObject({ email: mira.email, metadata: { plan: 'gold' } });
});

test("an application's code is never handed a password hash", async () => {
  const { data } = await server.root.send(`{
    usersInContext
    users(first: 1) { nodes { asGiven } }
    user(id: "${server.root.id}") { asGiven }
  }`);
  const profile =
    'createdAt displayName email firstName hasTotp id isActive isVerified lastName updatedAt username';
  for (const user of [...data.usersInContext, data.users.nodes[0].asGiven, data.user.asGiven])
    expect(Object.keys(user).sort().join(' ')).toBe(profile);
});

test('the context takes additions, batches loads, and may refuse a request', async () => {
  const { anonymous } = server;
  expect(await anonymous.with({ 'x-name': 'mira' }).ok('{ greeting }')).toBe('HELLO MIRA');
  expect((await anonymous.send('{ a: batchSize(key: "a") b: batchSize(key: "b") }')).data).toEqual({
    a: 2,
    b: 2,
  });
  expect(await anonymous.with({ 'x-tenant': 'x' }).error('{ forAnyone }')).toMatchObject({
    code: 'NOT_FOUND',
    message: 'There is no such tenant.',
  });
  expect((await anonymous.with({ 'x-tenant': 'x' }).send('{ forAnyone }')).status).toBe(404);
  expect(await anonymous.with({ 'x-clash': 'x' }).outcome('{ forAnyone }')).toBe('INTERNAL_SERVER_ERROR');
  expect(server.output()).toContain('The context has its own');
});

test('an addition to the context sees what an earlier mutation of the request took away', async () => {
  const role = await server.root.newRole(['notes.read', 'rbac.assign']);
  const caller = await server.root.newUser({ roles: [role] });
  const { data } = await caller.send(`mutation {
    before: mayReadNotes
    removeRole(input: { userId: "${caller.id}", role: "${role}" }) { id }
    after: mayReadNotes
  }`);
  expect(data).toMatchObject({ before: true, after: false });
});

test('a typed error reaches the client, and any other only the log', async () => {
  const raise = (kind: string) => server.anonymous.error(`{ raise(kind: "${kind}") }`);
  expect(await raise('typed')).toEqual({
    code: 'NOTE_LOCKED',
    message: 'The note is locked.',
    days: 3,
    path: ['raise'],
  });
  expect(await raise('graphql')).toMatchObject({ code: 'UNPAID', message: 'Pay first.' });
  const hidden = await raise('plain');
  expect(hidden.code).toBe('INTERNAL_SERVER_ERROR');
  expect(JSON.stringify(hidden)).not.toContain('SELECT');
  expect(server.output()).toContain('SELECT * FROM notes');
});

test('a resolver, or the server itself, writes audit entries', async () => {
  const caller = await holder();
  await caller.ok('mutation { fileNote }');
  await server.doorward.audit(null, 'note.expire', { type: 'note', id: 'n1' });
  const { nodes } = await server.root.ok(
    '{ auditLogs(filter: { resourceId: "n1" }) { nodes { actionType actor { id } ipAddress metadata } } }',
  );
  expect(nodes).toEqual([
    { actionType: 'note.expire', actor: null, ipAddress: null, metadata: {} },
    { actionType: 'note.file', actor: { id: caller.id }, ipAddress: '127.0.0.1', metadata: { shelf: 'top' } },
  ]);
});
