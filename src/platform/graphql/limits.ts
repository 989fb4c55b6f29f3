import type { GraphQLRequestListener } from '@apollo/server';
import { maxAliasesRule } from '@escape.tech/graphql-armor-max-aliases';
import { maxDepthRule } from '@escape.tech/graphql-armor-max-depth';
import {
  getIntrospectionQuery,
  GraphQLError,
  parse,
  type DocumentNode,
  type GraphQLSchema,
  type OperationDefinitionNode,
  type ValidationContext,
  type ValidationRule,
} from 'graphql';
import type { Settings } from '../config/settings.js';
import { takeTurn } from '../turns.js';
import type { RequestContext } from './context.js';
import { estimateCost, type Estimate } from './cost.js';
import { assertVariablesValid } from './variables.js';

/** Apollo gives every validation error its own code; `limit` is how the error format knows ours. */
function overLimit(limit: string, message: string): GraphQLError {
  return new GraphQLError(message, { extensions: { code: 'LIMIT_EXCEEDED', limit, http: { status: 400 } } });
}

export function shapeRules({ depth, aliases }: Settings['limits']): ValidationRule[] {
  const reporting = (limit: string, message: string) => ({
    propagateOnRejection: false,
    onReject: [(context: ValidationContext | null) => context?.reportError(overLimit(limit, message))],
  });
  return [
    maxDepthRule({
      n: depth,
      flattenFragments: true,
      ...reporting('depth', `The query is more than ${depth} levels deep.`),
    }),
    maxAliasesRule({
      n: aliases,
      allowList: [],
      ...reporting('aliases', `The query has more than ${aliases} aliases.`),
    }),
  ];
}

/** A tool asks for the schema once, with a few more fields than graphql's own query has. */
const MOST_INTROSPECTIONS = 3;

function costOfIntrospection(schema: GraphQLSchema): number {
  const document = parse(getIntrospectionQuery());
  return estimateCost(schema, document, document.definitions[0] as OperationDefinitionNode).introspection;
}

/** A listener, not a validation rule: page sizes may come in variables, and validation is cached without them. */
export function costLimit(schema: GraphQLSchema, most: number): GraphQLRequestListener<RequestContext> {
  const alwaysAffordable = new WeakSet<OperationDefinitionNode>();
  const mostIntrospection = MOST_INTROSPECTIONS * costOfIntrospection(schema);

  function assertAffordable(
    document: DocumentNode,
    operation: OperationDefinitionNode,
    variables: Record<string, unknown> | undefined,
  ): Estimate {
    const estimate = estimateCost(schema, document, operation, variables);
    const { cost, introspection, dependsOnVariables } = estimate;
    if (cost > most) {
      throw overLimit(
        'cost',
        `The query costs ${cost}, and the limit is ${most}. Ask for smaller pages or fewer nested lists.`,
      );
    }
    if (introspection > mostIntrospection)
      throw overLimit('introspection', `A query may read the schema at most ${MOST_INTROSPECTIONS} times.`);
    if (!dependsOnVariables && introspection === 0) alwaysAffordable.add(operation);
    return estimate;
  }

  return {
    async parsingDidStart({ contextValue }) {
      if (contextValue.exchange.isLarge) await takeTurn();
    },
    async didResolveOperation({ document, operation, request: { variables }, contextValue }) {
      if (!operation) return;
      if (
        !alwaysAffordable.has(operation) &&
        assertAffordable(document, operation, variables).introspection > 0
      )
        await takeTurn();
      if (!contextValue.exchange.isLarge) return;
      await takeTurn();
      assertVariablesValid(schema, operation, variables);
      await takeTurn();
    },
  };
}
