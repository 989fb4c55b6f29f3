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

/** Follows one reply as it grows: refuses one that is far over its estimate, and builds a large one in slices. */
export class ReplySize {
  private total = 0;
  private inSlice = 0;
  private slices = 1;
  /** When the newest slice may begin. The first does at once. */
  private turn: Promise<void> | undefined;

  private readonly most: number;

  constructor({ cost, metadata }: Settings['limits']) {
    this.most = Math.max(cost * LEEWAY, (2 * MAX_PAGE_SIZE * metadata) / CHARACTERS_OF_A_FIELD);
  }

  /** Such a reply is sent without its data. */
  get isRefused(): boolean {
    return this.total > this.most;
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

  /** Stored JSON is one field, however large. */
  parse(json: string): unknown {
    const fields = json.length / CHARACTERS_OF_A_FIELD;
    if (!this.admits(fields)) return {};
    return this.reserve(fields)?.then(() => JSON.parse(json) as unknown) ?? JSON.parse(json);
  }

  /** graphql completes an item that is a promise only once it has resolved. */
  paced(items: unknown[], width: number): unknown {
    const fitting = (): number => Math.max(1, Math.floor(this.sliceSize / width));
    const first = Math.min(items.length, fitting());
    const start = this.reserve(first * width);
    if (!start && first === items.length) return items;
    // graphql reports an item that fails. Until its turn, Node would take the failure for an unhandled one.
    for (const item of items) if (item instanceof Promise) item.catch(() => undefined);
    const sliced = items.slice(0, first);
    while (sliced.length < items.length) {
      const slice = items.slice(sliced.length, sliced.length + fitting());
      const turn = this.reserve(this.sliceSize);
      for (const item of slice) sliced.push(turn?.then(() => item) ?? item);
    }
    return start?.then(() => sliced) ?? sliced;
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
