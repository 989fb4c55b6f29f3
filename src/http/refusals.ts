import type { FastifyReply, FastifyRequest } from 'fastify';
import type { ClientError, Reporter } from '../client-error.js';

const STATUS: Record<string, number> = {
  BAD_USER_INPUT: 400,
  UNAUTHORIZED: 401,
  INVALID_TOKEN: 401,
  TOKEN_EXPIRED: 401,
  SESSION_NOT_FOUND: 401,
  FORBIDDEN: 403,
  NOT_FOUND: 404,
  LIMIT_EXCEEDED: 413,
  RATE_LIMITED: 429,
  INTERNAL_SERVER_ERROR: 500,
  UNAVAILABLE: 503,
};

export function statusOf({ extensions }: ClientError): number {
  return STATUS[extensions.code] ?? 400;
}

export type Refuse = (error: unknown, request: FastifyRequest, reply: FastifyReply) => FastifyReply;

/** Fastify's own refusals of a request, such as of its size or its JSON. */
function ofMalformedRequest(error: unknown, request: FastifyRequest): [number, ClientError] | undefined {
  const { statusCode = 500, message } = error as { statusCode?: number; message: string };
  if (statusCode < 400 || statusCode >= 500) return undefined;
  if (statusCode !== 413) return [statusCode, { message, extensions: { code: 'BAD_REQUEST' } }];
  const tooLarge = `The request may have at most ${request.routeOptions.bodyLimit} bytes.`;
  return [statusCode, { message: tooLarge, extensions: { code: 'LIMIT_EXCEEDED', limit: 'body' } }];
}

/** Answers an error outside GraphQL in GraphQL's shape, so that a client reads both alike. */
export function refusing(report: Reporter): Refuse {
  return (error, request, reply) => {
    const [ownStatus, shown] = ofMalformedRequest(error, request) ?? [undefined, report(error, request.id)];
    const { code, retryAfter } = shown.extensions;
    const status = ownStatus ?? statusOf(shown);
    if (status === 401)
      void reply.header(
        'www-authenticate',
        code === 'UNAUTHORIZED' ? 'Bearer' : 'Bearer error="invalid_token"',
      );
    if (typeof retryAfter === 'number') void reply.header('retry-after', retryAfter);
    return reply
      .code(status)
      .type('application/json')
      .send({ errors: [shown] });
  };
}
