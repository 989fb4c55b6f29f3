import { ApolloServer, type ApolloServerOptions, type GraphQLRequestListener } from '@apollo/server';
import {
  ApolloServerPluginCacheControlDisabled,
  ApolloServerPluginInlineTraceDisabled,
  ApolloServerPluginLandingPageDisabled,
  ApolloServerPluginSchemaReportingDisabled,
  ApolloServerPluginUsageReportingDisabled,
} from '@apollo/server/plugin/disabled';
import { ApolloServerPluginLandingPageLocalDefault } from '@apollo/server/plugin/landingPage/default';
import type { DocumentNode, GraphQLSchema } from 'graphql';
import { LRUCache } from 'lru-cache';
import type { Reporter } from '../client-error.js';
import type { Settings } from '../config/settings.js';
import type { Logger } from '../logger.js';
import type { RequestContext } from './context.js';
import { errorFormat } from './error-format.js';
import { costLimit, shapeRules } from './limits.js';
import { persistedQueries } from './persisted-queries.js';
import { replayListener } from './replayable.js';
import { replyJson, settleReply } from './reply-json.js';

const FIRST_OPERATION = `# Sign in with the password that the server printed at its first start. Then add the header
#   Authorization: Bearer <accessToken>
# and run Me.
mutation Signin {
  signin(input: { identifier: "admin@localhost", password: "" }) {
    accessToken
    user { id email roles { code } }
  }
}

query Me {
  me { id email permissions { code } }
}
`;

/** Each costs two stack traces. The reply says that there are more. */
const MOST_VALIDATION_ERRORS = 25;

/** Bounded by the length of the queries. Apollo's own store can hold many times its nominal size. */
function documentStore(): ApolloServerOptions<RequestContext>['documentStore'] {
  const documents = new LRUCache<string, DocumentNode>({
    max: 500,
    maxSize: 300_000,
    sizeCalculation: (document) => document.loc?.end || 1,
  });
  return {
    get: async (key) => documents.get(key),
    set: async (key, document) => void documents.set(key, document),
    delete: async (key) => documents.delete(key),
  };
}

export function hasSandbox({ production }: Settings): boolean {
  return !production;
}

export function createApollo(
  schema: GraphQLSchema,
  settings: Settings,
  report: Reporter,
  log: Logger,
): ApolloServer<RequestContext> {
  const errors = errorFormat(report);
  // One for all, as each listener costs a dozen promises a request.
  const listener: GraphQLRequestListener<RequestContext> = {
    ...errors.listener,
    ...costLimit(schema, settings.limits.cost),
    ...replayListener(schema),
    async willSendResponse({ response: { body, http }, contextValue }) {
      if (body.kind !== 'single') return;
      if (body.singleResult.errors) await errors.addDeferred(body.singleResult, http, contextValue);
      settleReply(body.singleResult, contextValue.exchange.replySize);
    },
  };
  const introspection = settings.graphql.introspection ?? !settings.production;
  return new ApolloServer<RequestContext>({
    schema,
    introspection,
    hideSchemaDetailsFromClientErrors: !introspection,
    includeStacktraceInErrorResponses: false,
    formatError: errors.formatError,
    stringifyResult: replyJson,
    logger: log,
    documentStore: documentStore(),
    persistedQueries: persistedQueries(settings.cache.persistedQueries),
    stopOnTerminationSignals: false,
    parseOptions: { maxTokens: settings.limits.queryTokens },
    validationOptions: { maxErrors: MOST_VALIDATION_ERRORS },
    validationRules: shapeRules(settings.limits),
    plugins: [
      { requestDidStart: async () => listener },
      hasSandbox(settings)
        ? ApolloServerPluginLandingPageLocalDefault({
            document: FIRST_OPERATION,
            embed: { runTelemetry: false },
            footer: false,
          })
        : ApolloServerPluginLandingPageDisabled(),
      ApolloServerPluginCacheControlDisabled(),
      ApolloServerPluginInlineTraceDisabled(),
      ApolloServerPluginSchemaReportingDisabled(),
      ApolloServerPluginUsageReportingDisabled(),
    ],
  });
}
