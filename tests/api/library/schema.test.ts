import { printSchema } from 'graphql';
import {
  Arg,
  Field,
  FieldResolver,
  InputType,
  ObjectType,
  Query,
  Resolver,
  Subscription,
} from 'type-graphql';
import { expect, onTestFinished, test } from 'vitest';
import { createServer, Public, Requires, User } from '../../../src/index.js';
import { newInstallation } from '../../support/installation.js';
import { startServer } from '../../support/server.js';

@Resolver()
class Unguarded {
  @Query(() => Boolean)
  first() {}

  @Query(() => Boolean)
  second() {}
}

@ObjectType('Role')
class ActorsRole {
  @Field(() => String)
  play: string;
}

@Resolver()
class Theatre {
  @Query(() => ActorsRole)
  @Public()
  lead() {}
}

@Resolver()
class OtherUsers {
  @Query(() => [User])
  @Public()
  users() {}
}

@Resolver(() => User)
class OtherRoles {
  @FieldResolver(() => [String])
  roles() {}
}

@InputType()
class PriceInput {
  @Field(() => String)
  @Requires('price.set')
  amount: string;
}

@Resolver()
class Prices {
  @Query(() => String)
  @Public()
  quote(@Arg('input', () => PriceInput) input: PriceInput) {
    return input.amount;
  }
}

@Resolver()
class Ticker {
  @Subscription(() => String, { topics: 'ticks' })
  @Public()
  ticks() {}
}

class Undecorated {}

class NeedsDatabase {
  constructor(readonly database: object) {}
}

test('a mistake in the resolvers stops the start by name, and spoils no later start', async () => {
  const installation = await newInstallation();
  onTestFinished(installation.remove);
  const options = { env: installation.env, cwd: installation.folder, output: { write() {} } };
  for (const [resolver, message] of [
    [Unguarded, 'No rule is declared for Query.first, Query.second.'],
    [Theatre, 'Two types are named Role.'],
    [OtherUsers, 'Both UserAdminResolver and OtherUsers resolve Query.users.'],
    [OtherRoles, 'Both UserAccessResolver and OtherRoles resolve User.roles.'],
    [Prices, 'PriceInput.amount is an input, which takes no rule.'],
    [Ticker, 'ticks is a subscription'],
    [Undecorated, 'Undecorated has no @Query, @Mutation or @FieldResolver.'],
    [NeedsDatabase, 'NeedsDatabase takes arguments.'],
  ] as const)
    await expect(createServer({ ...options, resolvers: [resolver] })).rejects.toThrow(message);
  await (await createServer(options)).close();
});

test('a rule on a class, or one with a malformed permission, is refused where it is written', () => {
  expect(() => Requires('Product')).toThrow('A rule names "Product"');
  expect(() => Reflect.apply(Public(), null, [Undecorated])).toThrow('not on a whole class');
});

test("servers in one process have none of each other's fields, rules or permissions", async () => {
  @Resolver(() => User)
  class Club {
    @FieldResolver(() => String, { nullable: true })
    @Requires('club.read')
    badge() {
      return 'gold';
    }

    @Query(() => Boolean)
    @Public()
    isClub() {
      return true;
    }
  }

  @Resolver(() => User)
  class Forum {
    constructor(private readonly score: number) {}

    @FieldResolver(() => Number)
    badge() {
      return this.score;
    }
  }

  const club = await startServer({ resolvers: [Club] });
  const forum = await startServer({ resolvers: [new Forum(7)] });
  const plain = await startServer();
  const [clubRoot, forumRoot] = [await club.signinRoot(), await forum.signinRoot()];
  expect(await clubRoot.ok('{ me { badge } }')).toEqual({ badge: 'gold' });
  expect(await (await clubRoot.newUser()).outcome('{ me { badge } }')).toBe('FORBIDDEN');
  expect(await (await forumRoot.newUser()).ok('{ me { badge } }')).toEqual({ badge: 7 });
  expect(await forumRoot.ok('{ permissions(search: "club") { totalCount } }')).toEqual({ totalCount: 0 });
  expect(printSchema(forum.doorward.schema)).not.toMatch(/club/i);
  expect(printSchema(plain.doorward.schema)).not.toMatch(/badge|club/i);
});
