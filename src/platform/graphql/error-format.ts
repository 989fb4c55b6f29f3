import type { GraphQLRequestListener, HTTPGraphQLHead } from '@apollo/server';
import { unwrapResolverError } from '@apollo/server/errors';
import {
  GraphQLEnumType,
  GraphQLError,
  type DocumentNode,
  type FormattedExecutionResult,
  type GraphQLFormattedError,
} from 'graphql';
import type { Reporter } from '../client-error.js';
import { DoorwardError, ERROR_CODES } from '../errors.js';
import { excerpt } from '../input/text.js';
import { takeTurn } from '../turns.js';
import type { RequestContext } from './context.js';
import { hasMoreLines } from './query-size.js';
import { withoutValue } from './variables.js';

export const ErrorCodeType = new GraphQLEnumType({
  name: 'ErrorCode',
  description: "The `extensions.code` of an error. Apollo's own parse and validation codes stay as they are.",
  values: Object.fromEntries(
    Object.entries(ERROR_CODES).map(([code, description]) => [code, { description }]),
  ),
});

/** Room for graphql's longest sentences, with their suggestions. */
const LONGEST_MESSAGE = 400;
const MOST_LOCATIONS = 20;
const ERRORS_OF_A_TURN = 200;
/** The codes of errors that graphql and Apollo word, and in which they quote the request. */
const QUOTING = /^(GRAPHQL_(PARSE|VALIDATION)_FAILED|OPERATION_RESOLUTION_FAILURE|BAD_REQUEST)$/;

/** graphql searches the whole query for the line of each error. Tokens know theirs, so a long one is put away. */
function spareLineSearch({ loc }: DocumentNode): void {
  if (loc && (loc.source.body.length > 16_384 || hasMoreLines(loc.source.body, 200))) loc.source.body = '';
}

function located(formatted: GraphQLFormattedError, error: unknown): GraphQLFormattedError {
  if (!(error instanceof GraphQLError) || !error.nodes || !formatted.locations) return formatted;
  const tokens = error.nodes.slice(0, MOST_LOCATIONS).flatMap(({ loc }) => loc?.startToken ?? []);
  return { ...formatted, locations: tokens.map(({ line, column }) => ({ line, column })) };
}

function ofRequest(formatted: GraphQLFormattedError): GraphQLFormattedError {
  const { extensions, message } = formatted;
  if (extensions?.limit) return { ...formatted, extensions: { ...extensions, code: 'LIMIT_EXCEEDED' } };
  if (/^Syntax Error: Document contains more tha[nt] \d+ tokens/.test(message)) {
    return { message: 'The query is too long.', extensions: { code: 'LIMIT_EXCEEDED', limit: 'tokens' } };
  }
  if (QUOTING.test(String(extensions?.code)))
    return { ...formatted, message: excerpt(message, LONGEST_MESSAGE) };
  return extensions?.code === 'BAD_USER_INPUT' && !extensions.fields ? withoutValue(formatted) : formatted;
}

/** What Apollo does ahead of `formatError`: it gives a default code, and moves `extensions.http` to the reply. */
function enriched(error: GraphQLError, head: HTTPGraphQLHead): GraphQLFormattedError {
  const { http, ...extensions } = error.extensions as { http?: Partial<HTTPGraphQLHead>; code?: unknown };
  if (typeof http?.status === 'number') head.status = http.status;
  if (http?.headers instanceof Map) for (const [name, value] of http.headers) head.headers.set(name, value);
  return {
    ...error.toJSON(),
    extensions: { ...extensions, code: extensions.code ?? 'INTERNAL_SERVER_ERROR' },
  };
}

export interface ErrorFormat {
  formatError: (formatted: GraphQLFormattedError, error: unknown) => GraphQLFormattedError;
  /** Tells `formatError` which request an error belongs to, and defers what is too much for one step. */
  listener: GraphQLRequestListener<RequestContext>;
  /** Call it before a reply with errors is sent. */
  addDeferred(
    result: FormattedExecutionResult,
    head: HTTPGraphQLHead,
    context: RequestContext,
  ): Promise<void>;
}

export function errorFormat(report: Reporter): ErrorFormat {
  const requestIds = new WeakMap<object, string>();
  const deferred = new WeakMap<RequestContext, GraphQLError[]>();

  function formatError(given: GraphQLFormattedError, error: unknown): GraphQLFormattedError {
    const [formatted, cause] = [located(given, error), unwrapResolverError(error)];
    // The route has reported this one.
    if (formatted.extensions?.requestId) return formatted;
    // Apollo's own refusals, and errors that an application coded on purpose.
    const isCoded = formatted.extensions?.code !== 'INTERNAL_SERVER_ERROR';
    if (cause instanceof GraphQLError && isCoded && !(cause instanceof DoorwardError))
      return ofRequest(formatted);
    if (cause instanceof GraphQLError && /^Argument "\w+"/.test(cause.message)) {
      return ofRequest({ ...formatted, extensions: { code: 'BAD_USER_INPUT' } });
    }
    return { ...formatted, ...report(cause, requestIds.get(error as object) ?? 'unknown') };
  }

  return {
    formatError,
    listener: {
      async validationDidStart({ document, contextValue: { exchange } }) {
        spareLineSearch(document);
        if (exchange.isLarge) await takeTurn();
      },
      async didEncounterErrors({ errors: given, contextValue }) {
        const errors = given as GraphQLError[];
        const { tooManyErrors } = contextValue.exchange.replySize;
        contextValue.exchange.mayReplay = false;
        if (tooManyErrors) errors.splice(0, errors.length, tooManyErrors);
        // Apollo would format them all in one step, and a list can have thousands.
        if (errors.length > ERRORS_OF_A_TURN) deferred.set(contextValue, errors.splice(ERRORS_OF_A_TURN));
        for (const error of errors) requestIds.set(error, contextValue.exchange.requestId);
      },
    },
    async addDeferred(result, head, context) {
      const surplus = deferred.get(context);
      if (!surplus) return;
      const all = [...(result.errors ?? [])];
      for (const [index, error] of surplus.entries()) {
        if (index % ERRORS_OF_A_TURN === 0) await takeTurn();
        requestIds.set(error, context.exchange.requestId);
        all.push(formatError(enriched(error, head), error));
      }
      result.errors = all;
    },
  };
}
