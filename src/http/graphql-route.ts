import type { ApolloServer } from '@apollo/server';
import { fastifyApolloHandler } from '@as-integrations/fastify';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { SetupError } from '../errors.js';
import { RequestContext, type Context, type ContextServices } from '../graphql/context.js';
import { HttpExchange, type ExchangeNeeds } from './exchange.js';

/** Returns what an application adds to the context of each request. */
export type ExtendContext = (context: Context, request: FastifyRequest) => object | Promise<object>;

export interface GraphqlNeeds extends ExchangeNeeds {
  apollo: ApolloServer<RequestContext>;
  contextServices: ContextServices;
  extendContext: ExtendContext | undefined;
}

/** For a scope with the prefix /graphql. */
export function graphqlRoute(app: FastifyInstance, needs: GraphqlNeeds): void {
  const { apollo, contextServices, extendContext, settings } = needs;
  const handler = fastifyApolloHandler(apollo, {
    async context(request, reply) {
      const context = new RequestContext(new HttpExchange(request, reply, needs), contextServices);
      await context.refresh();
      if (!extendContext) return context;
      const added = await extendContext(context, request);
      const clash = Object.keys(added).find((key) => key in context);
      if (clash) throw new SetupError(`The context has its own "${clash}". Give yours another name.`);
      return Object.assign(context, added);
    },
  });
  app.route({
    url: '',
    method: ['GET', 'POST', 'PUT', 'PATCH', 'DELETE'],
    bodyLimit: settings.limits.body,
    handler,
  });
}
