import 'reflect-metadata';
import { defaultFieldResolver, GraphQLSchema, type GraphQLObjectType } from 'graphql';
import { buildSchemaSync, type ClassType, type NonEmptyArray } from 'type-graphql';
import { messageOf, SetupError } from '../errors.js';
import type { UserProfile } from '../identity/caller.js';
import { profileOf } from '../identity/profile.js';
import { checkArguments, refuseLongEnumValues } from './arguments.js';
import { ErrorCodeType } from './error-format.js';
import { paceFailures } from './failures.js';
import { wrapMutations } from './mutations.js';
import { withOwnMetadata, type ResolvedField } from './own-metadata.js';
import { unmarkIfAdded } from './replayable.js';
import { paceIntrospection, paceList, pacePages, paceQueries } from './pacing.js';
import { DateTimeScalar } from './scalars.js';
import { fieldsOf } from './schema-fields.js';
import { applyShield, type GuardedSchema } from './shield.js';

/** A TypeGraphQL resolver class that needs no arguments, or an instance of one. */
export type ResolverSource = ClassType | object;

function instanceOf(source: ResolverSource): object {
  if (typeof source !== 'function') return source;
  if (source.length > 0)
    throw new SetupError(`${source.name} takes arguments. Put an instance of it in \`resolvers\`.`);
  return new (source as ClassType)();
}

function build(instances: Map<ClassType, object>): GraphQLSchema {
  try {
    const config = buildSchemaSync({
      resolvers: [...instances.keys()] as NonEmptyArray<ClassType>,
      // Any other class is a middleware.
      container: { get: (type: ClassType) => instances.get(type) ?? new type() },
      scalarsMap: [{ type: Date, scalar: DateTimeScalar }],
      validate: false,
      // It would run an introspection query. Apollo validates the schema when it starts.
      skipCheck: true,
    }).toConfig();
    if (config.query) config.query.description = 'Everything that can be read.';
    if (config.mutation) config.mutation.description = 'Everything that can be changed.';
    return new GraphQLSchema({ ...config, types: [...config.types, ErrorCodeType] });
  } catch (error) {
    const clash = /multiple types named "(\w+)"/.exec(messageOf(error))?.[1];
    if (!clash) throw error;
    throw new SetupError(
      `Two types are named ${clash}. Rename yours, or import Doorward's if you mean that one.`,
    );
  }
}

/** Doorward's resolvers pass stored users on whole. An application's fields and rules get only the profile. */
function withholdSecrets(schema: GraphQLSchema, added: ResolvedField[]): void {
  for (const field of Object.values((schema.getType('User') as GraphQLObjectType).getFields())) {
    if (!added.some(({ typeName, fieldName }) => typeName === 'User' && fieldName === field.name)) continue;
    const resolve = field.resolve ?? defaultFieldResolver;
    field.resolve = (user: UserProfile, ...rest) =>
      resolve('passwordHash' in user ? profileOf(user) : user, ...rest);
  }
}

export function buildGuardedSchema(builtIn: object[], added: ResolverSource[] = []): GuardedSchema {
  const resolvers = [...builtIn, ...added.map(instanceOf)];
  const instances = new Map(resolvers.map((each) => [each.constructor as ClassType, each]));
  const [open, fields] = withOwnMetadata([...instances.keys()], (all) => [build(instances), all] as const);
  const addedFields = fields.filter(({ resolver }) => !builtIn.some((each) => each.constructor === resolver));
  for (const field of fieldsOf(open, addedFields)) {
    checkArguments(field);
    unmarkIfAdded(field);
    pacePages(field);
    paceList(field);
    paceQueries(field);
  }
  paceIntrospection();
  const guarded = applyShield(open);
  fieldsOf(guarded.schema, addedFields).forEach(paceFailures);
  refuseLongEnumValues(guarded.schema);
  wrapMutations(guarded.schema);
  withholdSecrets(guarded.schema, addedFields);
  return guarded;
}
