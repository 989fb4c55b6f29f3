import 'reflect-metadata';
import { GraphQLSchema } from 'graphql';
import { buildSchemaSync, type ClassType, type NonEmptyArray } from 'type-graphql';
import { messageOf, SetupError } from '../errors.js';
import { checkArguments } from './arguments.js';
import { ErrorCodeType } from './error-format.js';
import { wrapMutations } from './mutations.js';
import { DateTimeScalar } from './scalars.js';
import { applyShield } from './shield.js';

/** A TypeGraphQL resolver class that needs no arguments, or an instance of one. */
export type ResolverSource = ClassType | object;

export interface GuardedSchema {
  schema: GraphQLSchema;
  /** Every permission that a rule names. */
  permissions: string[];
}

function build(sources: ResolverSource[]): GraphQLSchema {
  const resolvers = sources.map((source) =>
    typeof source === 'function' ? new (source as ClassType)() : source,
  );
  const instances = new Map<unknown, object>(resolvers.map((resolver) => [resolver.constructor, resolver]));
  const config = buildSchemaSync({
    resolvers: [...instances.keys()] as NonEmptyArray<ClassType>,
    container: { get: (type: unknown) => instances.get(type) },
    scalarsMap: [{ type: Date, scalar: DateTimeScalar }],
    validate: false,
    // It would run an introspection query. Apollo validates the schema when it starts.
    skipCheck: true,
  }).toConfig();
  if (config.query) config.query.description = 'Everything that can be read.';
  if (config.mutation) config.mutation.description = 'Everything that can be changed.';
  return new GraphQLSchema({ ...config, types: [...config.types, ErrorCodeType] });
}

export function buildGuardedSchema(resolvers: ResolverSource[]): GuardedSchema {
  let open: GraphQLSchema;
  try {
    open = build(resolvers);
  } catch (error) {
    const clash = /multiple types named "(\w+)"/.exec(messageOf(error))?.[1];
    if (!clash) throw error;
    throw new SetupError(
      `Two types are named ${clash}. Rename yours, or import Doorward's if you mean that one.`,
    );
  }
  checkArguments(open);
  const guarded = applyShield(open);
  wrapMutations(guarded.schema);
  return guarded;
}
