import { randomInt } from 'node:crypto';
import { overLimit } from '../errors.js';
import { takeTurn } from '../turns.js';
import {
  CLOSE_LIST,
  CLOSE_OBJECT,
  COLON,
  COMMA,
  endOfString,
  OPEN_LIST,
  OPEN_OBJECT,
  QUOTE,
} from './json-syntax.js';

/** What handles JSON next may do so by recursion. */
export const MOST_LEVELS = 512;
export const TOO_DEEP = `JSON may be nested at most ${MOST_LEVELS} levels deep.`;

export interface JsonLimits {
  values: number;
  keys: number;
  keyLength: number;
}

const CHARACTERS_OF_A_TURN = 65_536;
/** V8 stores a wider object as a hash table, which it builds anew each time. */
const WIDEST_SHARED = 128;
/** A new layout takes longer than a key in a hash table. */
const KEYS_OF_A_LAYOUT = 2;
const LIKE_RECORDS = 'Small objects with the same keys in the same order count as one.';
const SEED = randomInt(2 ** 31);

/**
 * Counts what makes parsing slow. Objects that begin with the same keys share a layout, so a list of like records
 * costs as much as one of them.
 */
class Layouts {
  private readonly seen = new Set<number>();
  /** Of the open object at each level: its keys so far, and how many. */
  private readonly hashes = new Int32Array(MOST_LEVELS + 1);
  private readonly widths = new Int32Array(MOST_LEVELS + 1);
  private unshared = 0;

  constructor(private readonly json: string) {}

  enter(level: number): void {
    this.hashes[level] = SEED;
    this.widths[level] = 0;
  }

  /** Returns the count so far. */
  addKey(level: number, start: number, end: number): number {
    const width = (this.widths[level] = (this.widths[level] ?? 0) + 1);
    if (width > WIDEST_SHARED) return this.seen.size * KEYS_OF_A_LAYOUT + ++this.unshared;
    let hash = this.hashes[level] ?? SEED;
    for (let at = start; at <= end; at++) {
      hash = Math.imul(hash ^ this.json.charCodeAt(at), 0x5bd1e995);
      hash ^= hash >>> 15;
    }
    return this.seen.add((this.hashes[level] = hash)).size * KEYS_OF_A_LAYOUT + this.unshared;
  }
}

/** Measures JSON as text, before anything is built from it. Malformed JSON is left to the parser. */
class Measurement {
  at = 0;
  private values = 0;
  private levels = 0;
  /** Of the latest string. */
  private start = 0;
  private end = 0;
  private readonly layouts: Layouts | null;

  constructor(
    private readonly json: string,
    private readonly limits: JsonLimits,
  ) {
    // A short text cannot have too many keys.
    this.layouts = json.length > limits.keys ? new Layouts(json) : null;
  }

  advance(characters: number): void {
    const { json, limits } = this;
    for (const until = Math.min(this.at + characters, json.length); this.at < until; this.at++) {
      switch (json.charCodeAt(this.at)) {
        case QUOTE:
          this.start = this.at + 1;
          this.at = this.end = endOfString(json, this.start);
          break;
        case COLON:
          this.addKey();
          break;
        case OPEN_LIST:
        case OPEN_OBJECT:
          if (++this.levels > MOST_LEVELS) throw overLimit('nesting', TOO_DEEP);
          this.layouts?.enter(this.levels);
          // With its first member, and the collector's work on it.
          this.values += 2;
          break;
        case CLOSE_LIST:
        case CLOSE_OBJECT:
          this.levels--;
          break;
        case COMMA:
          this.values++;
      }
      if (this.values > limits.values)
        throw overLimit('values', `A request may have at most ${limits.values} values in JSON.`);
    }
  }

  private addKey(): void {
    const { keys, keyLength } = this.limits;
    if (this.end - this.start > keyLength)
      throw overLimit('keyLength', `A key in JSON may have at most ${keyLength} characters.`);
    if (this.layouts && this.layouts.addKey(this.levels, this.start, this.end) > keys)
      throw overLimit('keys', `A request may have at most ${keys} keys in JSON. ${LIKE_RECORDS}`);
    this.start = this.end;
  }
}

export function assertJsonFits(json: string, limits: JsonLimits): void {
  new Measurement(json, limits).advance(json.length);
}

export async function assertLargeJsonFits(json: string, limits: JsonLimits): Promise<void> {
  const measurement = new Measurement(json, limits);
  while (measurement.at < json.length) {
    await takeTurn();
    measurement.advance(CHARACTERS_OF_A_TURN);
  }
}
