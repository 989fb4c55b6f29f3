import {
  __Schema,
  defaultFieldResolver,
  getNamedType,
  getNullableType,
  isCompositeType,
  isListType,
  Kind,
  type GraphQLResolveInfo,
  type SelectionSetNode,
} from 'graphql';
import pLimit from 'p-limit';
import { DEFAULT_PAGE_SIZE, MAX_PAGE_SIZE, type Page, type PageRequest } from '../storage/paging.js';
import { takeTurn } from '../turns.js';
import { RequestContext } from './context.js';
import { CHARACTERS_OF_A_FIELD, type ReplySize } from './reply-size.js';
import type { SchemaField } from './schema-fields.js';

/** A field of Query weighs as much as so many plain ones. */
const ROOT_FIELD = 100;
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

/** An application's lists are never refused: only it knows how long they may be. */
export function paceList({ field, isOwn }: SchemaField): void {
  if (!isListType(getNullableType(field.type)) || !isCompositeType(getNamedType(field.type))) return;
  const resolve = field.resolve ?? defaultFieldResolver;
  const paced = (items: unknown, context: RequestContext, info: GraphQLResolveInfo): unknown => {
    if (!Array.isArray(items) || items.length === 0) return items;
    const reply = context.exchange.replySize;
    const width = info.fieldNodes.reduce((sum, node) => sum + widthOf(node.selectionSet, info.fragments), 0);
    return isOwn && !reply.admits(items.length * width) ? [] : reply.paced(items, width);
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
