// An application whose list has fields that fail for every item, each in another way.
import { GraphQLError } from 'graphql';
import { Arg, Field, Int, ObjectType, Query, Resolver } from 'type-graphql';
import { createServer, Guard, Public, rule } from '../dist/index.js';

const refusal = (more) => new GraphQLError('No.', { extensions: { code: 'MINE', ...more } });

class Row {
  denied() {
    return 1;
  }
  thrown() {
    throw refusal();
  }
  async rejected() {
    throw refusal();
  }
  withStatus() {
    throw refusal({ http: { status: 403 } });
  }
  unexpected() {
    throw new Error('A mistake of the application.');
  }
}

class RowResolver {
  rows(count) {
    return Array.from({ length: count }, () => new Row());
  }
}

const decorate = (type, name, ...decorators) =>
  decorators.forEach((each) => each(type.prototype, name, { value: type.prototype[name] }));

for (const name of ['denied', 'thrown', 'rejected', 'withStatus', 'unexpected'])
  decorate(
    Row,
    name,
    Field(() => Int, { nullable: true }),
  );
decorate(Row, 'denied', Guard(rule({ cache: 'no_cache' })(() => false)));
decorate(
  RowResolver,
  'rows',
  Query(() => [Row]),
  Public(),
);
Arg('count', () => Int)(RowResolver.prototype, 'rows', 0);
ObjectType()(Row);
Resolver()(RowResolver);

await (await createServer({ resolvers: [RowResolver] })).listen();
