import type { ApolloServer } from '@apollo/server';
import { fastifyApolloHandler } from '@as-integrations/fastify';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { GraphQLError } from 'graphql';
import type { Reporter } from '../client-error.js';
import { SetupError } from '../errors.js';
import { RequestContext, type Context, type ContextServices } from '../graphql/context.js';
import { HttpExchange, type ExchangeNeeds } from './exchange.js';
import { statusOf } from './refusals.js';

/** Returns what an application adds to the context of each request. */
export type ExtendContext = (context: Context, request: FastifyRequest) => object | Promise<object>;

export interface GraphqlNeeds extends ExchangeNeeds {
  apollo: ApolloServer<RequestContext>;
  contextServices: ContextServices;
  extendContext: ExtendContext | undefined;
  report: Reporter;
}

async function extend(
  context: RequestContext,
  request: FastifyRequest,
  { extendContext, report }: GraphqlNeeds,
): Promise<RequestContext> {
  try {
    const added = (await extendContext?.(context, request)) ?? {};
    const clash = Object.keys(added).find((key) => key in context);
    if (clash) throw new SetupError(`The context has its own "${clash}". Give yours another name.`);
    return Object.assign(context, added);
  } catch (error) {
    if (error instanceof GraphQLError) throw error;
    // Apollo would make a 500 of any other error.
    const shown = report(error, request.id);
    throw new GraphQLError(shown.message, {
      extensions: { ...shown.extensions, http: { status: statusOf(shown) } },
    });
  }
}

/** For a scope with the prefix /graphql. */
export function graphqlRoute(app: FastifyInstance, needs: GraphqlNeeds): void {
  const { apollo, contextServices, extendContext, settings } = needs;
  const handler = fastifyApolloHandler(apollo, {
    async context(request, reply) {
      const context = new RequestContext(new HttpExchange(request, reply, needs), contextServices);
      await context.refresh();
      return extendContext ? extend(context, request, needs) : context;
    },
  });
  app.route({
    url: '',
    method: ['GET', 'POST', 'PUT', 'PATCH', 'DELETE'],
    bodyLimit: settings.limits.body,
    handler,
  });
}
