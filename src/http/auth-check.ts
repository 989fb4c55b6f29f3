import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { originRefused } from '../graphql/context.js';
import { forbidden, unauthorized, type Caller } from '../identity/caller.js';
import { displayNameOf } from '../users/user-record.js';
import { HttpExchange, type ExchangeNeeds } from './exchange.js';
import { SAFE_METHODS } from './guard.js';
import type { Refuse } from './refusals.js';

/** The method of the request that the gateway asks about. */
function originalMethod({ headers, method }: FastifyRequest): string {
  return String(headers['x-forwarded-method'] ?? headers['x-original-method'] ?? method).toUpperCase();
}

function userInfo({ user, roles }: Caller): string {
  const info = {
    user_id: user.id,
    username: user.username,
    email: user.email,
    display_name: displayNameOf(user),
    roles,
  };
  return Buffer.from(JSON.stringify(info)).toString('base64');
}

/** For gateways: 200, 401 or 403. */
export function authCheckRoute(
  app: FastifyInstance,
  identify: (token: string) => Promise<Caller>,
  refuse: Refuse,
  needs: ExchangeNeeds,
): void {
  async function check(request: FastifyRequest, reply: FastifyReply): Promise<Caller> {
    const exchange = new HttpExchange(request, reply, needs);
    if (!exchange.credential) throw unauthorized();
    const caller = await identify(exchange.credential.token);
    if (
      exchange.credential.via === 'cookie' &&
      exchange.origin === 'foreign' &&
      !SAFE_METHODS.has(originalMethod(request))
    ) {
      throw originRefused();
    }
    const { permission = [] } = request.query as { permission?: string | string[] };
    const missing = [permission].flat().find((code) => !caller.can(code));
    if (missing !== undefined) throw forbidden(missing);
    return caller;
  }

  // Answered from the first hook, so that a body that the gateway passes on is never read.
  const onRequest = (request: FastifyRequest, reply: FastifyReply): void => {
    void reply.header('cache-control', 'no-store');
    check(request, reply).then(
      (caller) =>
        void reply.header('x-user-id', caller.user.id).header('x-user-info', userInfo(caller)).send(),
      (error: unknown) => void refuse(error, request, reply),
    );
  };
  app.all('/auth/check', { onRequest }, (_request, reply) => reply.code(500).send());
}
