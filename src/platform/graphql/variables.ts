import {
  coerceInputValue,
  getNullableType,
  GraphQLError,
  isInputObjectType,
  isInputType,
  isListType,
  isScalarType,
  isSpecifiedScalarType,
  typeFromAST,
  type GraphQLFormattedError,
  type GraphQLInputType,
  type GraphQLSchema,
  type OperationDefinitionNode,
} from 'graphql';
import { excerpt } from '../input/text.js';

const LONGEST_PROBLEM = 240;

function describe(
  variable: string,
  field: string | undefined,
  whole: string,
): { message: string; fields: Record<string, string> } {
  const problem = excerpt(whole, LONGEST_PROBLEM);
  const name = excerpt(/^Field "(\w+)"/.exec(whole)?.[1] ?? field ?? variable, 64);
  return {
    message: `Variable "$${variable}" is invalid${field ? ` at "${field}"` : ''}: ${problem}`,
    fields: { [name]: problem },
  };
}

/** Rewrites graphql's own message, which quotes the whole variable. That may hold a password. */
export function withoutValue({ message, ...rest }: GraphQLFormattedError): GraphQLFormattedError {
  const [variable, end] = [
    /^Variable "\$(\w+)" got invalid value /.exec(message)?.[1],
    message.lastIndexOf('; '),
  ];
  if (!variable || end < 0) {
    // Any other message is an application's own.
    const short = /^(Variable|Argument) "/.test(message) ? excerpt(message, LONGEST_PROBLEM) : message;
    const name = /"\$(\w+)"/.exec(message)?.[1] ?? 'input';
    return { ...rest, message: short, extensions: { ...rest.extensions, fields: { [name]: short } } };
  }
  const path = /^ at "([\w.[\]]+)"$/.exec(message.slice(message.lastIndexOf(' at "', end), end))?.[1];
  const field = path?.split('.').at(-1)?.split('[')[0];
  const { fields, ...shown } = describe(variable, field, message.slice(end + 2));
  return { ...rest, ...shown, extensions: { ...rest.extensions, fields } };
}

function trimmedItems(items: unknown[], declared: GraphQLInputType): unknown[] {
  const type = getNullableType(declared);
  if (!isScalarType(type)) return items.map((item) => trimmed(item, declared));
  const misplaced = isSpecifiedScalarType(type)
    ? items.findIndex((item) => typeof item === 'object' && item !== null)
    : -1;
  return misplaced < 0 ? items : items.slice(0, misplaced + 1).fill({}, misplaced);
}

/** A scalar's error prints the value in full. So an object or a list in its place is emptied first. */
function trimmed(value: unknown, declared: GraphQLInputType): unknown {
  if (typeof value !== 'object' || value === null) return value;
  const type = getNullableType(declared);
  if (isListType(type))
    return Array.isArray(value) ? trimmedItems(value, type.ofType) : trimmed(value, type.ofType);
  if (!isInputObjectType(type)) return isSpecifiedScalarType(type) ? {} : value;
  if (Array.isArray(value)) return [];
  const [fields, copy] = [type.getFields(), {} as Record<string, unknown>];
  let hasUnknown = false;
  for (const name of Object.keys(value)) {
    const field = fields[name];
    if (field || !hasUnknown) copy[name] = field ? trimmed(Reflect.get(value, name), field.type) : null;
    hasUnknown ||= !field;
  }
  return copy;
}

/** For large variables: stops at the first mistake. graphql would print the whole value for each of 50. */
export function assertVariablesValid(
  schema: GraphQLSchema,
  { variableDefinitions = [] }: OperationDefinitionNode,
  variables: Record<string, unknown> = {},
): void {
  for (const definition of variableDefinitions) {
    const [name, type] = [definition.variable.name.value, typeFromAST(schema, definition.type)];
    if (!Object.hasOwn(variables, name) || !isInputType(type)) continue;
    coerceInputValue(trimmed(variables[name], type), type, (path, _value, error) => {
      const field = path.findLast((step) => typeof step === 'string');
      const { message, fields } = describe(name, field, error.message);
      const extensions = { code: 'BAD_USER_INPUT', fields, http: { status: 400 } };
      throw new GraphQLError(message, { nodes: definition, extensions });
    });
  }
}
