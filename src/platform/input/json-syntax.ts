export const QUOTE = 0x22;
export const COMMA = 0x2c;
export const COLON = 0x3a;
export const OPEN_LIST = 0x5b;
export const CLOSE_LIST = 0x5d;
export const OPEN_OBJECT = 0x7b;
export const CLOSE_OBJECT = 0x7d;
const BACKSLASH = 0x5c;

/** Where the quote is that closes the string whose text begins at `start`. Beyond the text, if there is none. */
export function endOfString(json: string, start: number): number {
  const first = json.indexOf('"', start);
  if (first < 0) return json.length;
  if (json.charCodeAt(first - 1) !== BACKSLASH) return first;
  let at = start;
  while (at < json.length && json.charCodeAt(at) !== QUOTE) at += json.charCodeAt(at) === BACKSLASH ? 2 : 1;
  return at;
}
