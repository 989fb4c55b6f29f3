import {
  getNamedType,
  getNullableType,
  isInterfaceType,
  isListType,
  isObjectType,
  Kind,
  valueFromASTUntyped,
  type DocumentNode,
  type FieldNode,
  type GraphQLField,
  type GraphQLNamedType,
  type GraphQLSchema,
  type OperationDefinitionNode,
  type SelectionSetNode,
} from 'graphql';
import { DEFAULT_PAGE_SIZE, MAX_PAGE_SIZE } from '../storage/paging.js';

/** The length assumed of a list that has no pages, unless its `listSize` extension gives another. */
const UNPAGED_LIST_SIZE = 10;

export interface Estimate {
  cost: number;
  /** Whether another request with the same query could cost more. */
  dependsOnVariables: boolean;
}

/** Estimates the fields in the reply to a valid operation: each costs 1, times the lists above it. */
export function estimateCost(
  schema: GraphQLSchema,
  document: DocumentNode,
  operation: OperationDefinitionNode,
  variables: Record<string, unknown> = {},
): Estimate {
  const fragments = document.definitions.filter((definition) => definition.kind === Kind.FRAGMENT_DEFINITION);
  // Fragments that spread each other twice would otherwise take exponential time.
  const fragmentCosts = new Map<string, number>();
  let dependsOnVariables = false;

  function pageSizeOf(node: FieldNode, field: GraphQLField<unknown, unknown>): number | undefined {
    const declared = field.args.find(({ name }) => name === 'first');
    if (!declared) return undefined;
    const given = node.arguments?.find(({ name }) => name.value === 'first')?.value;
    let size: unknown = given ? valueFromASTUntyped(given, variables) : undefined;
    if (given?.kind === Kind.VARIABLE) {
      dependsOnVariables = true;
      const definition = operation.variableDefinitions?.find(
        (each) => each.variable.name.value === given.name.value,
      );
      if (size === undefined && definition?.defaultValue) size = valueFromASTUntyped(definition.defaultValue);
    }
    size ??= declared.defaultValue;
    return typeof size === 'number' ? Math.max(0, Math.min(size, MAX_PAGE_SIZE)) : DEFAULT_PAGE_SIZE;
  }

  function costOfField(
    node: FieldNode,
    parent: GraphQLNamedType | null | undefined,
    pageSize: number,
  ): number {
    const field =
      isObjectType(parent) || isInterfaceType(parent) ? parent.getFields()[node.name.value] : undefined;
    if (!field) return 1;
    const { cost = 1, listSize } = field.extensions as { cost?: number; listSize?: number | 'page' };
    if (!node.selectionSet) return cost;
    const ownPageSize = pageSizeOf(node, field);
    const length = listSize === 'page' ? pageSize : (ownPageSize ?? listSize ?? UNPAGED_LIST_SIZE);
    const each = costOfSelection(
      node.selectionSet,
      getNamedType(field.type),
      ownPageSize ?? DEFAULT_PAGE_SIZE,
    );
    return cost + (isListType(getNullableType(field.type)) ? length : 1) * each;
  }

  function costOfSpread(name: string, pageSize: number): number {
    const key = `${name} ${pageSize}`;
    const fragment = fragments.find((each) => each.name.value === name);
    if (fragment && !fragmentCosts.has(key)) {
      const type = schema.getType(fragment.typeCondition.name.value);
      fragmentCosts.set(key, costOfSelection(fragment.selectionSet, type, pageSize));
    }
    return fragmentCosts.get(key) ?? 0;
  }

  function costOfSelection(
    set: SelectionSetNode,
    type: GraphQLNamedType | null | undefined,
    pageSize: number,
  ): number {
    let sum = 0;
    for (const node of set.selections) {
      if (node.kind === Kind.FIELD) sum += costOfField(node, type, pageSize);
      else if (node.kind === Kind.FRAGMENT_SPREAD) sum += costOfSpread(node.name.value, pageSize);
      else
        sum += costOfSelection(
          node.selectionSet,
          node.typeCondition ? schema.getType(node.typeCondition.name.value) : type,
          pageSize,
        );
    }
    return sum;
  }

  const cost = costOfSelection(
    operation.selectionSet,
    schema.getRootType(operation.operation),
    DEFAULT_PAGE_SIZE,
  );
  return { cost, dependsOnVariables };
}
