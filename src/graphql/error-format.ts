import type { GraphQLRequestListener } from '@apollo/server';
import { unwrapResolverError } from '@apollo/server/errors';
import { GraphQLEnumType, GraphQLError, type GraphQLFormattedError } from 'graphql';
import type { Reporter } from '../client-error.js';
import { DoorwardError, ERROR_CODES } from '../errors.js';
import type { RequestContext } from './context.js';

export const ErrorCodeType = new GraphQLEnumType({
  name: 'ErrorCode',
  description: "The `extensions.code` of an error. Apollo's own parse and validation codes stay as they are.",
  values: Object.fromEntries(
    Object.entries(ERROR_CODES).map(([code, description]) => [code, { description }]),
  ),
});

const BAD_VARIABLE =
  /^Variable "\$(\w+)" got invalid value .*?(?: at "[\w.[\]]*?(\w+)(?:\[\d+\])*")?; ([^;]*)$/s;

/** graphql quotes the whole variable, which may hold a password. */
function withoutValue({ message, ...rest }: GraphQLFormattedError): GraphQLFormattedError {
  const [, variable, field, problem] = BAD_VARIABLE.exec(message) ?? [];
  const name =
    /^Field "(\w+)"/.exec(problem ?? '')?.[1] ??
    field ??
    variable ??
    /"\$(\w+)"/.exec(message)?.[1] ??
    'input';
  return {
    ...rest,
    message: problem
      ? `Variable "$${variable}" is invalid${field ? ` at "${field}"` : ''}: ${problem}`
      : message,
    extensions: { ...rest.extensions, fields: { [name]: problem ?? message } },
  };
}

function ofRequest(formatted: GraphQLFormattedError): GraphQLFormattedError {
  const { extensions, message } = formatted;
  if (extensions?.limit) return { ...formatted, extensions: { ...extensions, code: 'LIMIT_EXCEEDED' } };
  if (/^Syntax Error: Document contains more tha[nt] \d+ tokens/.test(message)) {
    return { message: 'The query is too long.', extensions: { code: 'LIMIT_EXCEEDED', limit: 'tokens' } };
  }
  return extensions?.code === 'BAD_USER_INPUT' && !extensions.fields ? withoutValue(formatted) : formatted;
}

export interface ErrorFormat {
  formatError(formatted: GraphQLFormattedError, error: unknown): GraphQLFormattedError;
  /** Tells `formatError` which request an error belongs to. */
  listener: GraphQLRequestListener<RequestContext>;
}

export function errorFormat(report: Reporter): ErrorFormat {
  const requestIds = new WeakMap<object, string>();
  const listener: GraphQLRequestListener<RequestContext> = {
    async didEncounterErrors({ errors, contextValue }) {
      for (const error of errors) requestIds.set(error, contextValue.exchange.requestId);
    },
  };
  return {
    listener,
    formatError(formatted, error) {
      const cause = unwrapResolverError(error);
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
    },
  };
}
