import { stringifyChunked } from '@discoveryjs/json-ext';
import type { FormattedExecutionResult } from 'graphql';
import { takeTurn } from '../turns.js';
import type { ReplySize } from './reply-size.js';

const CHARACTERS_OF_A_TURN = 32_768;

/** Apollo tells `replyJson` nothing of the request. */
const large = new WeakSet<object>();

/** Takes the data from a reply that is refused, and notes a large one for `replyJson`. */
export function settleReply(result: FormattedExecutionResult, size: ReplySize): void {
  if (size.isRefused) result.data = null;
  const part = result.data ?? result.errors;
  if (part && size.isLarge) large.add(part);
}

async function inTurns(result: FormattedExecutionResult): Promise<string> {
  const pieces: string[] = [];
  await takeTurn();
  for (const piece of stringifyChunked(result, { highWaterMark: CHARACTERS_OF_A_TURN })) {
    // V8 joins the thousands of strings in a piece only once it is read. Let that be now, not all at the end.
    Buffer.byteLength(piece);
    pieces.push(piece);
    await takeTurn();
  }
  return [...pieces, '\n'].join('');
}

/** The text that Apollo itself would send. */
export function replyJson(result: FormattedExecutionResult): string | Promise<string> {
  const part = result.data ?? result.errors;
  return part && large.has(part) ? inTurns(result) : `${JSON.stringify(result)}\n`;
}
