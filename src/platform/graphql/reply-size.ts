import { locatedError, responsePathAsArray, type GraphQLError, type GraphQLResolveInfo } from 'graphql';
import type { Settings } from '../config/settings.js';
import { overLimit } from '../errors.js';
import { MAX_PAGE_SIZE } from '../storage/paging.js';
import { takeTurn } from '../turns.js';

/** The fields that one request may resolve before others have their turn. A slice is also a batch of the loaders. */
const SLICE = 2000;
/** A reply of more slices than this goes on in short ones. */
const ORDINARY_SLICES = 3;
const SHORT_SLICE = 500;
/** Text of this length weighs as much as a field. */
export const CHARACTERS_OF_A_FIELD = 32;
/** The cost of a query is an estimate, and guesses the length of most lists. The reply may be this much larger. */
const LEEWAY = 4;
/** graphql writes out the stack of each error, which takes as long as so many plain fields. */
export const FIELDS_OF_AN_ERROR = 10;

/** Follows one reply as it grows: refuses one that is far over its estimate, and builds a large one in slices. */
export class ReplySize {
  /** Once set, it stands in for all other errors. It has a path already, so graphql spends no time on it. */
  tooManyErrors: GraphQLError | undefined;

  private total = 0;
  private errors = 0;
  private inSlice = 0;
  private slices = 1;
  /** When the newest slice may begin. The first does at once. */
  private turn: Promise<void> | undefined;

  private readonly most: number;
  private readonly mostErrors: number;

  constructor({ cost, metadata }: Settings['limits']) {
    this.most = Math.max(cost * LEEWAY, (2 * MAX_PAGE_SIZE * metadata) / CHARACTERS_OF_A_FIELD);
    // No leeway: each holds about 3 KB until the reply is sent.
    this.mostErrors = cost;
  }

  /** Such a reply is sent without its data. */
  get isRefused(): boolean {
    return this.total > this.most || this.tooManyErrors !== undefined;
  }

  get isLarge(): boolean {
    return this.slices > ORDINARY_SLICES;
  }

  private get sliceSize(): number {
    return this.isLarge ? SHORT_SLICE : SLICE;
  }

  /** Throws for the fields that go over the limit. False for those after them, which need no error of their own. */
  admits(fields: number): boolean {
    if (this.isRefused) return false;
    this.total += fields;
    if (!this.isRefused) return true;
    throw overLimit('reply', `The reply would have more than ${this.most} fields. Ask for smaller pages.`);
  }

  /** Throws `tooManyErrors` once they are over the limit. */
  countErrors(count: number, { fieldNodes, path }: GraphQLResolveInfo): void {
    this.errors += count;
    if (this.errors <= this.mostErrors) return;
    const message = `The reply would have more than ${this.mostErrors} errors. Leave out the fields that fail.`;
    this.tooManyErrors ??= locatedError(overLimit('errors', message), fieldNodes, responsePathAsArray(path));
    throw this.tooManyErrors;
  }

  /** Stored JSON is one field, however large. */
  parse(json: string): unknown {
    const fields = json.length / CHARACTERS_OF_A_FIELD;
    if (!this.admits(fields)) return {};
    return this.reserve(fields)?.then(() => JSON.parse(json) as unknown) ?? JSON.parse(json);
  }

  /**
   * graphql completes an item that is a promise only once it has resolved. The first items become promises too: if
   * one failed at once, graphql would abandon those before it, and their failure would end the process.
   */
  paced(items: unknown[], width: number): unknown {
    const fitting = (): number => Math.max(1, Math.floor(this.sliceSize / width));
    const first = Math.min(items.length, fitting());
    const start = this.reserve(first * width);
    const sliced: unknown[] = items.slice(0, first).map((item) => Promise.resolve(item));
    if (!start && first === items.length) return sliced;
    while (sliced.length < items.length) {
      const slice = items.slice(sliced.length, sliced.length + fitting());
      const turn = this.reserve(this.sliceSize);
      for (const item of slice) sliced.push(turn?.then(() => this.tooManyErrors ?? item) ?? item);
    }
    return start?.then(() => (this.tooManyErrors ? [] : sliced)) ?? sliced;
  }

  /** Makes room for so much work. If the slice has to wait, returns its turn. */
  reserve(fields: number): Promise<void> | undefined {
    if (this.inSlice > 0 && this.inSlice + fields > this.sliceSize) {
      // One slice at a time joins the queue, or other requests that need a turn would wait for them all.
      this.turn = this.turn?.then(takeTurn) ?? takeTurn();
      this.inSlice = 0;
      this.slices++;
    }
    this.inSlice += fields;
    return this.turn;
  }
}
