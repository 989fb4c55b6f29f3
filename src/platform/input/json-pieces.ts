import { takeTurn } from '../turns.js';
import {
  CLOSE_LIST,
  CLOSE_OBJECT,
  COMMA,
  endOfString,
  OPEN_LIST,
  OPEN_OBJECT,
  QUOTE,
} from './json-syntax.js';

const CHARACTERS_OF_A_PIECE = 16_384;

type Members = unknown[] | Record<string, unknown>;

function malformed(): SyntaxError {
  return new SyntaxError('The JSON is malformed.');
}

/** A list or an object that is being read. A short one builds nothing: it is part of its parent's piece. */
class Container {
  built: Members | undefined;
  /** The value of the current member, if that was built from pieces of its own. */
  inner: Container | undefined;
  /** The bracket or comma before the members that are not parsed yet, and the one before the current member. */
  private parsedTo: number;
  private memberAt: number;

  constructor(
    private readonly json: string,
    private readonly start: number,
    private readonly pieceLength: number,
  ) {
    this.parsedTo = this.memberAt = start;
  }

  /** `at` is a comma or the closing bracket. Returns whether that completed a piece. */
  endMember(at: number): boolean {
    const { json, inner, parsedTo, memberAt } = this;
    const isLast = json.charCodeAt(at) !== COMMA;
    this.memberAt = at;
    if (!inner && at - parsedTo <= this.pieceLength && !(isLast && this.built)) return false;
    const [open, close] = json.charCodeAt(this.start) === OPEN_LIST ? ['[', ']'] : ['{', '}'];
    const parse = (text: string): Members => {
      // Alone, nothing is valid between brackets. Beside a comma it is not.
      if (text.trim() === '' && !(isLast && memberAt === this.start)) throw malformed();
      return JSON.parse(open + text + close) as Members;
    };
    if (isLast && json[at] !== close) throw malformed();
    if (inner) {
      if (memberAt > parsedTo) this.add(parse(json.slice(parsedTo + 1, memberAt)));
      const member = parse(`${json.slice(memberAt + 1, inner.start)}[]${json.slice(inner.parsedTo + 1, at)}`);
      for (const key of Object.keys(member)) Reflect.set(member, key, inner.built);
      this.add(member);
    } else this.add(parse(json.slice(parsedTo + 1, at)));
    [this.parsedTo, this.inner] = [at, undefined];
    return true;
  }

  private add(members: Members): void {
    const { built } = this;
    if (!built) this.built = members;
    else if (Array.isArray(built)) for (const item of members as unknown[]) built.push(item);
    // Assigning to `__proto__` would set the prototype.
    else if (Object.hasOwn(members, '__proto__'))
      for (const key of Object.keys(members))
        Object.defineProperty(built, key, Object.getOwnPropertyDescriptor(members, key) ?? {});
    else Object.assign(built, members);
  }
}

/**
 * Gives what `JSON.parse` gives, and refuses what it refuses. The text is only cut at its commas and brackets,
 * and `JSON.parse` reads each piece in a turn of its own. A streaming parser takes many times as long.
 */
export async function parseInTurns(text: string, pieceLength = CHARACTERS_OF_A_PIECE): Promise<unknown> {
  if (text.length <= pieceLength) return JSON.parse(text);
  const json = `[${text}]`;
  const root = new Container(json, 0, pieceLength);
  const open = [root];
  for (let at = 1, turnAt = 0; at < json.length; at++) {
    const [code, current] = [json.charCodeAt(at), open.at(-1)];
    if (!current) throw malformed();
    let hasParsed = false;
    if (code === QUOTE) at = endOfString(json, at + 1);
    else if (code === OPEN_LIST || code === OPEN_OBJECT) open.push(new Container(json, at, pieceLength));
    else if (code === COMMA) hasParsed = current.endMember(at);
    else if (code === CLOSE_LIST || code === CLOSE_OBJECT) {
      hasParsed = current.endMember(at);
      open.pop();
      if (current.built && current !== root) (open.at(-1) as Container).inner = current;
    }
    if (hasParsed || at >= turnAt) {
      await takeTurn();
      turnAt = at + 2 * pieceLength;
    }
  }
  if (open.length > 0 || root.built?.length !== 1) throw malformed();
  return (root.built as unknown[])[0];
}
