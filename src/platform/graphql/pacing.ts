import {
  __Schema,
  defaultFieldResolver,
  getNamedType,
  getNullableType,
  isCompositeType,
  isListType,
  Kind,
  type GraphQLOutputType,
  type GraphQLResolveInfo,
  type SelectionSetNode,
} from 'graphql';
import pLimit from 'p-limit';
import { DEFAULT_PAGE_SIZE, MAX_PAGE_SIZE, type Page, type PageRequest } from '../storage/paging.js';
import { takeTurn } from '../turns.js';
import { RequestContext } from './context.js';
import { CHARACTERS_OF_A_FIELD, FIELDS_OF_AN_ERROR, type ReplySize } from './reply-size.js';
import type { SchemaField } from './schema-fields.js';

/** A field of Query weighs as much as so many plain ones. */
const ROOT_FIELD = 100;
/** An application's fields get shorter steps, in case each of them makes an error. */
const ADDED_FIELD = 2;
const SHORT_PAGE = 10;
const LONG_PAGES_AT_ONCE = 2;

const widths = new WeakMap<SelectionSetNode, number>();

/** The fields that are selected of one object. */
function widthOf(set: SelectionSetNode | undefined, fragments: GraphQLResolveInfo['fragments']): number {
  if (!set) return 0;
  let width = widths.get(set);
  if (width === undefined) {
    width = 0;
    for (const node of set.selections) {
      const inner = node.kind === Kind.FRAGMENT_SPREAD ? fragments[node.name.value] : node;
      width += widthOf(inner?.selectionSet, fragments);
      if (node.kind === Kind.FIELD) width += 1 + (node.alias?.value.length ?? 0) / CHARACTERS_OF_A_FIELD;
    }
    widths.set(set, width);
  }
  return width;
}

/** graphql takes any iterable for a list. */
function isList(value: unknown): value is Iterable<unknown> {
  return typeof value === 'object' && value !== null && Symbol.iterator in value;
}

/** graphql reports an item that fails. If it waits or is dropped, Node would take the failure for an unhandled one. */
function handled(item: unknown): unknown {
  if (item instanceof Promise) item.catch(() => undefined);
  return item;
}

/** The items of a list within a list become promises, for the reason that `ReplySize.paced` gives. */
function withPromisedItems(value: unknown, type: GraphQLOutputType): unknown {
  const list = getNullableType(type);
  if (!isListType(list)) return value;
  if (value instanceof Promise) return value.then((resolved) => withPromisedItems(resolved, type));
  if (!isList(value)) return value;
  return Array.from(value, (item) => handled(Promise.resolve(withPromisedItems(item, list.ofType))));
}

/** An application's lists are never refused for their length: only it knows how long they may be. */
export function paceList({ field, isOwn }: SchemaField): void {
  const list = getNullableType(field.type);
  if (!isListType(list) || !isCompositeType(getNamedType(list))) return;
  const isNested = isListType(getNullableType(list.ofType));
  const resolve = field.resolve ?? defaultFieldResolver;
  const paced = (value: unknown, context: RequestContext, info: GraphQLResolveInfo): unknown => {
    if (!isList(value)) return value;
    const items = Array.from(value, (item) =>
      handled(isNested ? withPromisedItems(item, list.ofType) : item),
    );
    const reply = context.exchange.replySize;
    if (items.length === 0 || reply.isRefused) return [];
    const width = info.fieldNodes.reduce((sum, node) => sum + widthOf(node.selectionSet, info.fragments), 0);
    if (isOwn && !reply.admits(items.length * width)) return [];
    const errors = items.filter((item) => item instanceof Error).length;
    reply.countErrors(errors, info);
    const weight = isOwn ? width : width * ADDED_FIELD;
    return reply.paced(items, errors > 0 ? weight + FIELDS_OF_AN_ERROR : weight);
  };
  field.resolve = (parent, args, context, info) => {
    const items = resolve(parent, args, context, info);
    return items instanceof Promise
      ? items.then((resolved) => paced(resolved, context, info))
      : paced(items, context, info);
  };
}

let isIntrospectionPaced = false;

/** All schemas of a process share this resolver, so it is paced only for a request of ours. */
export function paceIntrospection(): void {
  const field = __Schema.getFields().types;
  if (!field?.resolve || isIntrospectionPaced) return;
  isIntrospectionPaced = true;
  const [plain, copy] = [field.resolve, { ...field }];
  paceList({ type: __Schema, field: copy, isOwn: false });
  field.resolve = (schema, args, context, info) =>
    (context instanceof RequestContext ? (copy.resolve ?? plain) : plain)(schema, args, context, info);
}

/** A page can be megabytes of rows. Many at once would arrive together, and take every connection. */
class PageQueue {
  private readonly limit = pLimit(LONG_PAGES_AT_ONCE);
  private rows = 0;

  read(resolve: () => unknown): Promise<unknown> {
    return this.limit(async () => {
      const page = (await resolve()) as Partial<Page<unknown>> | null;
      this.rows += page?.nodes?.length ?? 0;
      if (this.rows <= LONG_PAGES_AT_ONCE * MAX_PAGE_SIZE) return page;
      this.limit.concurrency = 1;
      await takeTurn();
      return page;
    });
  }
}

const pageQueues = new WeakMap<ReplySize, PageQueue>();

export function pacePages({ field, isOwn }: SchemaField): void {
  if (!isOwn || !field.args.some(({ name }) => name === 'first')) return;
  const resolve = field.resolve ?? defaultFieldResolver;
  field.resolve = (parent, args: PageRequest, context, info) => {
    if ((args.first ?? DEFAULT_PAGE_SIZE) <= SHORT_PAGE) return resolve(parent, args, context, info);
    const reply = context.exchange.replySize;
    const queue = pageQueues.get(reply) ?? new PageQueue();
    pageQueues.set(reply, queue);
    return queue.read(() => resolve(parent, args, context, info));
  };
}

/** For fields that may start a database query each: those of Query, and those that declare a cost. */
export function paceQueries({ type, field }: SchemaField): void {
  const { cost = type.name === 'Query' ? ROOT_FIELD : 0 } = field.extensions as { cost?: number };
  if (cost < ROOT_FIELD) return;
  const resolve = field.resolve ?? defaultFieldResolver;
  field.resolve = (parent, args, context, info) =>
    context.exchange.replySize.reserve(cost)?.then(() => resolve(parent, args, context, info)) ??
    resolve(parent, args, context, info);
}
