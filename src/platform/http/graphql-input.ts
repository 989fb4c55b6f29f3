import { errorCodes, type FastifyInstance, type FastifyRequest } from 'fastify';
import secureJson from 'secure-json-parse';
import type { Settings } from '../config/settings.js';
import { assertPersistedQueryValid } from '../graphql/persisted-queries.js';
import { parseInTurns } from '../input/json-pieces.js';
import { assertJsonFits, assertLargeJsonFits } from '../input/json-size.js';
import { takeTurn } from '../turns.js';

/** Up to this many characters, no step of a request takes long. */
const SMALL = 4096;
const VALUES_OF_A_TURN = 5000;
const SUSPECT_KEYS = ['__proto__', 'constructor'];

type Limits = Settings['limits'];

/** On a request with a JSON body: its text, or null if it is large. */
const BODY = Symbol('body');
type WithBody = FastifyRequest & { [BODY]?: string | null };

export function smallBodyOf(request: WithBody): string | undefined {
  return request[BODY] ?? undefined;
}

/** Refuses or removes the keys of this one object that could reach a prototype, as Fastify would. */
function checkKeys(node: Record<string, unknown>, actions: secureJson.ParseOptions): void {
  for (const key of SUSPECT_KEYS) {
    if (!Object.hasOwn(node, key)) continue;
    const value = node[key];
    const hasPrototype = typeof value === 'object' && value !== null && Object.hasOwn(value, 'prototype');
    const sample = { [key]: hasPrototype ? { prototype: null } : null };
    if (!Object.hasOwn(secureJson.scan(sample, actions) as object, key)) Reflect.deleteProperty(node, key);
  }
}

/** Each step has its own turn. The library's own scan of many objects would be one long step. */
async function parseLarge(json: string, limits: Limits, actions: secureJson.ParseOptions): Promise<unknown> {
  await assertLargeJsonFits(json, limits);
  try {
    const body = await parseInTurns(json.replace(/^\uFEFF/, ''));
    const waiting = [body];
    for (let seen = 0; waiting.length > 0; seen++) {
      if (seen % VALUES_OF_A_TURN === 0) await takeTurn();
      const node = waiting.pop();
      if (typeof node !== 'object' || node === null) continue;
      checkKeys(node as Record<string, unknown>, actions);
      if (Array.isArray(node)) for (const value of node) waiting.push(value);
      // On a wide object, `Object.values` takes twice as long.
      else for (const key of Object.keys(node)) waiting.push(Reflect.get(node, key));
    }
    return body;
  } catch {
    throw new errorCodes.FST_ERR_CTP_INVALID_JSON_BODY();
  }
}

/** Replaces the scope's JSON parser, also that of an application, by one that measures before it parses. */
export function parseBoundedJson(app: FastifyInstance, limits: Limits): void {
  const { onProtoPoisoning: protoAction = 'error', onConstructorPoisoning: constructorAction = 'error' } =
    app.initialConfig;
  const parse = app.getDefaultJsonParser(protoAction, constructorAction);
  app.removeContentTypeParser('application/json');
  app.addContentTypeParser<string>('application/json', { parseAs: 'string' }, (request, json, done) => {
    const isSmall = json.length <= SMALL;
    (request as WithBody)[BODY] = isSmall ? json : null;
    if (!isSmall)
      return void parseLarge(json, limits, { protoAction, constructorAction }).then(
        (body) => done(null, body),
        done,
      );
    try {
      assertJsonFits(json, limits);
    } catch (error) {
      return done(error as Error);
    }
    void parse(request, json, done);
  });
}

function extensionsIn(parameters: URLSearchParams): unknown {
  try {
    return JSON.parse(parameters.get('extensions') ?? 'null');
  } catch {
    // Apollo words that refusal.
    return null;
  }
}

/** The query, which is empty if only its hash was sent, and whether the request is a large one. Measures the JSON in a URL. */
export function readInput(
  request: WithBody,
  search: string,
  limits: Limits,
): { query: string; isLarge: boolean } {
  if (request.method !== 'GET') {
    const { query, extensions } = (request.body ?? {}) as { query?: unknown; extensions?: unknown };
    assertPersistedQueryValid(extensions, query);
    return { query: typeof query === 'string' ? query : '', isLarge: request[BODY] === null };
  }
  const parameters = new URLSearchParams(search);
  for (const name of ['variables', 'extensions']) assertJsonFits(parameters.get(name) ?? '', limits);
  assertPersistedQueryValid(extensionsIn(parameters), parameters.get('query'));
  return { query: parameters.get('query') ?? '', isLarge: search.length > SMALL };
}
