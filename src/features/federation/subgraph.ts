import {
  extendSchema,
  GraphQLSchema,
  type GraphQLField,
  type GraphQLObjectType,
  type GraphQLUnionType,
} from 'graphql';
import type { SettingsWith } from '../../core/feature.js';
import type { UserDirectory } from '../../core/users/user-directory.js';
import { messageOf, SetupError } from '../../platform/errors.js';
import { refuseLongEnumValues } from '../../platform/graphql/arguments.js';
import type { RequestContext } from '../../platform/graphql/context.js';
import { paceList, paceQueries } from '../../platform/graphql/pacing.js';
import { hasPermission } from '../../platform/graphql/rules.js';
import { didYouMean } from '../../platform/input/nearest.js';
import { excerpt } from '../../platform/input/text.js';
import { assertPasses } from './assert-passes.js';
import { entitiesResolver } from './entities.js';
import { PROTOCOL } from './protocol.js';
import type { settings as declaration } from './settings.js';
import { subgraphSdl } from './subgraph-sdl.js';
import { prefixTypes } from './type-names.js';

type Settings = SettingsWith<typeof declaration>;
type Field = GraphQLField<unknown, RequestContext>;

/** A copy, whose fields keep their resolvers, and with them their rules and checks. */
function withProtocol(served: GraphQLSchema): GraphQLSchema {
  try {
    const copy = extendSchema(served, PROTOCOL);
    refuseLongEnumValues(copy);
    return copy;
  } catch (error) {
    throw new SetupError(`The feature federation cannot be turned on. ${messageOf(error)}`);
  }
}

function fieldOf(schema: GraphQLSchema, type: string, name: string): Field {
  return (schema.getType(type) as GraphQLObjectType).getFields()[name] as Field;
}

function omitFields(schema: GraphQLSchema, omitted: readonly string[]): void {
  const roots = [schema.getQueryType(), schema.getMutationType()].flatMap((type) => type ?? []);
  const fields = new Map<string, () => void>(
    roots.flatMap((type) =>
      Object.keys(type.getFields())
        .filter((name) => !name.startsWith('_'))
        .map((name) => [`${type.name}.${name}`, () => delete type.getFields()[name]] as const),
    ),
  );
  for (const name of omitted) {
    const omit = fields.get(name);
    if (!omit) {
      throw new SetupError(
        `DOORWARD_FEDERATION_OMIT names "${excerpt(name)}", which is no root field, such as Query.roles.${didYouMean(name, fields.keys())}`,
      );
    }
    omit();
  }
}

function serveEntities(schema: GraphQLSchema, directory: UserDirectory, most: number): void {
  const [type, field] = [schema.getQueryType() as GraphQLObjectType, fieldOf(schema, 'Query', '_entities')];
  (schema.getType('_Entity') as GraphQLUnionType).resolveType = () => 'User';
  field.resolve = entitiesResolver(fieldOf(schema, 'Query', 'user'), directory, most);
  field.extensions = { listSizeOf: 'representations' };
  for (const pace of [paceList, paceQueries]) pace({ type, field, isOwn: true });
}

/** The SDL shows what introspection does, so it is public only where that is on. */
function serveSdl(schema: GraphQLSchema, { graphql, production, limits }: Settings): void {
  const [sdl, rule] = [subgraphSdl(schema), hasPermission('federation.read')];
  const isPublic = graphql.introspection ?? !production;
  fieldOf(schema, 'Query', '_service').resolve = async (_parent, _args, context, info) => {
    if (!isPublic) await assertPasses(rule, {}, context, info);
    return { sdl };
  };
  // So that aliases cannot repeat it more than three times.
  fieldOf(schema, '_Service', 'sdl').extensions = { cost: Math.ceil(limits.cost / 4) };
}

/** The served schema as an Apollo Federation 2 subgraph, with User as its entity. */
export function subgraphOf(
  served: GraphQLSchema,
  settings: Settings,
  directory: UserDirectory,
): GraphQLSchema {
  const { federation } = settings;
  const copy = withProtocol(served);
  serveEntities(copy, directory, federation.maxEntities);
  omitFields(copy, federation.omit);
  if (federation.prefixTypes) prefixTypes(copy);
  const schema = new GraphQLSchema(copy.toConfig());
  serveSdl(schema, settings);
  return schema;
}
