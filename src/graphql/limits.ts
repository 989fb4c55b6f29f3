import type { GraphQLRequestListener } from '@apollo/server';
import { maxAliasesRule } from '@escape.tech/graphql-armor-max-aliases';
import { maxDepthRule } from '@escape.tech/graphql-armor-max-depth';
import {
  GraphQLError,
  type OperationDefinitionNode,
  type ValidationContext,
  type ValidationRule,
} from 'graphql';
import type { Settings } from '../config/settings.js';
import type { RequestContext } from './context.js';
import { estimateCost } from './cost.js';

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

/** A listener, not a validation rule: page sizes may come in variables, and validation is cached without them. */
export function costLimit(most: number): GraphQLRequestListener<RequestContext> {
  const alwaysAffordable = new WeakSet<OperationDefinitionNode>();
  return {
    async didResolveOperation({ schema, document, operation, request }) {
      if (!operation || alwaysAffordable.has(operation)) return;
      const { cost, dependsOnVariables } = estimateCost(schema, document, operation, request.variables);
      if (cost > most) {
        throw overLimit(
          'cost',
          `The query costs ${cost}, and the limit is ${most}. Ask for smaller pages or fewer nested lists.`,
        );
      }
      if (!dependsOnVariables) alwaysAffordable.add(operation);
    },
  };
}
