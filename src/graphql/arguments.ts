import { defaultFieldResolver, isObjectType, type GraphQLSchema } from 'graphql';
import { badInput } from '../errors.js';
import { UNSTORABLE } from '../input/fields.js';
import { isStorable } from '../input/text.js';
import { isStorableTime } from '../storage/paging.js';

/** Deeper JSON could overflow the stack of whatever handles it next. */
const MAX_NESTING = 64;
/** Arguments that hold fields, as opposed to being one. */
const CONTAINERS = new Set(['input', 'filter']);

function problemIn(value: unknown, depth: number): string | undefined {
  if (typeof value === 'string') return isStorable(value) ? undefined : UNSTORABLE;
  if (value instanceof Date)
    return isStorableTime(value.getTime()) ? undefined : 'Must be in the years 1 to 9999.';
  if (value === null || typeof value !== 'object') return undefined;
  if (depth > MAX_NESTING) return `Must not be nested more than ${MAX_NESTING} deep.`;
  for (const [key, inner] of Object.entries(value)) {
    const problem = problemIn(key, depth) ?? problemIn(inner, depth + 1);
    if (problem) return problem;
  }
  return undefined;
}

function assertStorable(values: object, isTop = true): void {
  for (const [field, value] of Object.entries(values) as [string, unknown][]) {
    if (isTop && CONTAINERS.has(field) && value && typeof value === 'object') {
      assertStorable(value, false);
      continue;
    }
    const problem = problemIn(value, 0);
    if (problem) throw badInput({ [field]: problem });
  }
}

/** Refuses, in every argument of the schema, the values that the two databases would treat differently. */
export function checkArguments(schema: GraphQLSchema): void {
  for (const type of Object.values(schema.getTypeMap()).filter(isObjectType)) {
    if (type.name.startsWith('__')) continue;
    for (const field of Object.values(type.getFields()).filter(({ args }) => args.length > 0)) {
      const resolve = field.resolve ?? defaultFieldResolver;
      field.resolve = (parent, args: object, context, info) => {
        assertStorable(args);
        return resolve(parent, args, context, info);
      };
    }
  }
}
