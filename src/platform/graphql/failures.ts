import { defaultFieldResolver, type GraphQLResolveInfo } from 'graphql';
import { FIELDS_OF_AN_ERROR, type ReplySize } from './reply-size.js';
import { rulesOf } from './rules.js';
import type { SchemaField } from './schema-fields.js';

function failInTurn(error: unknown, reply: ReplySize, info: GraphQLResolveInfo): Promise<never> {
  const fail = (): never => {
    throw reply.tooManyErrors ?? error;
  };
  reply.countErrors(1, info);
  return reply.reserve(FIELDS_OF_AN_ERROR)?.then(fail) ?? fail();
}

/**
 * A field in a list can fail thousands of times. Wrap it around the rule, so that denials count.
 * Only failures wait for a turn: to delay the rest would split the loaders' batches.
 */
export function paceFailures({ field, isOwn }: SchemaField): void {
  if (isOwn && rulesOf(field).length === 0) return;
  const resolve = field.resolve ?? defaultFieldResolver;
  field.resolve = (parent, args, context, info) => {
    const failed = (error: unknown): unknown => failInTurn(error, context.exchange.replySize, info);
    const settled = (value: unknown): unknown => (value instanceof Error ? failed(value) : value);
    let value: unknown;
    try {
      value = resolve(parent, args, context, info);
    } catch (error) {
      return failed(error);
    }
    return value instanceof Promise ? value.then(settled, failed) : settled(value);
  };
}
