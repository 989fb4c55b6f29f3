import { request } from 'node:http';
import Fastify from 'fastify';
import {
  getIntrospectionQuery,
  getNamedType,
  getNullableType,
  isInputObjectType,
  isLeafType,
  isListType,
  isObjectType,
  isRequiredArgument,
} from 'graphql';
import { PASSWORD } from './client.js';

// Large and awkward requests, made from the schema and the routes, so that new ones are covered by themselves.
// Each has a name, and `build(size)`, where `size` picks one of a limit's values.

/** The largest that the defaults allow. A text or list has a lower limit in Doorward's fields than in a request. */
const MOST = {
  text: 8192,
  body: 1_000_000,
  list: 10_000,
  values: 149_000,
  keys: 25_000,
  keyLength: 4096,
  nesting: 500,
  name: 256,
  lines: 24_900,
  escapes: 99_900,
  tokens: 4900,
  fragments: 90,
  aliases: 100,
  headers: 15_500,
  fileName: 4096,
  partHeaders: 1990,
};

const filled = (unit: string, length: number) => unit.repeat(Math.max(1, length / unit.length));
const times = <T>(count: number, make: (index: number) => T) =>
  Array.from({ length: count }, (_, index) => make(index));
const bytes = (unit: string) => Buffer.byteLength(JSON.stringify(unit)) - 2;
const ideographs = (length: number) =>
  times(length, (index) => String.fromCharCode(0x4e00 + (index % 20_000))).join('');

/** Marks of two classes in the wrong order take the longest to normalise. */
const UNITS = {
  letters: 'x',
  spaces: ' ',
  quotes: '"',
  marks: '\u0301\u0316',
  ligatures: '\ufdfa',
  'at signs': 'a@',
  dots: 'a.',
  'error words': ' at "',
};

const TEXTS = {
  ...Object.fromEntries(
    Object.entries(UNITS).map(([name, unit]) => [name, (length) => filled(unit, length)]),
  ),
  'a foreign domain': (length) => `a@${ideographs(length - 2)}`,
  'a foreign host': (length) => `http://${ideographs(length - 7)}`,
};

/** As JSON text, as some are too deep for JSON.stringify. */
const VALUES = {
  ...Object.fromEntries(
    Object.entries(TEXTS).map(([name, make]) => [name, (size) => JSON.stringify(make(size(MOST.text)))]),
  ),
  ...Object.fromEntries(
    ['letters', 'quotes', 'marks'].map((name) => [
      `a body of ${name}`,
      (size) => JSON.stringify(UNITS[name].repeat(size(MOST.body) / bytes(UNITS[name]))),
    ]),
  ),
  'a long key': (size) => JSON.stringify({ [` at "${filled('x', size(MOST.keyLength) - 6)}`]: 1 }),
  'a wide object': (size) => `{${times(size(MOST.keys) - 200, (index) => `"${index.toString(36)}_":0`)}}`,
  'many keys': (size) =>
    `[${times(4, (part) => `{${times(size(MOST.keys) * 0.243, (index) => `"${(index * 4 + part).toString(36)}":0`)}}`)}]`,
  'the same keys many times': (size) => `[${times(4, () => VALUES['a wide object'](size))}]`,
  'the same keys in ever new orders': (size) =>
    `[${times(size(MOST.keys) / 202, (first) => `{${times(100, (index) => `"k${(first + index * 7) % 997}":0`)}}`)}]`,
  'like records': (size) => `[${times(size(1100), () => `{${times(100, (index) => `"k${index}":0`)}}`)}]`,
  'deep lists': (size) => filled('[', size(MOST.nesting)) + filled(']', size(MOST.nesting)),
  'deep objects': (size) => `${'{"a":'.repeat(size(MOST.nesting))}0${'}'.repeat(size(MOST.nesting))}`,
  'a list of codes': (size) => `[${times(size(MOST.list), (index) => `"thing.a${index}"`)}]`,
  'a list of numbers': (size) => `[${times(size(MOST.values), () => 0)}]`,
  'a list of objects': (size) => `[${times(size(MOST.values) / 3, () => '{}')}]`,
};

const built = new WeakMap<object, Record<string, string>>();

/** Each value is built once for a `size`, as that takes longer than the request. */
function valueOf(kind: string, size): string {
  if (!built.has(size)) built.set(size, {});
  return (built.get(size)[kind] ??= VALUES[kind](size));
}

const post = (query: string, variables = '{}', more = '') => ({
  method: 'POST',
  path: '/graphql',
  headers: { 'content-type': 'application/json' },
  body: `{"query":${JSON.stringify(query)},"variables":${variables}${more}}`,
});

/** Every field with arguments, and the way to it from a root. */
function callableFields(schema) {
  const found = [];
  const roots = [
    { type: schema.getQueryType(), operation: 'query', around: (call) => call },
    { type: schema.getMutationType(), operation: 'mutation', around: (call) => call },
  ];
  const seen = new Set(roots.map(({ type }) => type));
  for (const { type, operation, around } of roots) {
    for (const field of Object.values(type.getFields())) {
      if (field.args.length > 0) found.push({ field, operation, around });
      const inner = getNamedType(field.type);
      if (
        operation !== 'query' ||
        !isObjectType(inner) ||
        seen.has(inner) ||
        field.args.some(isRequiredArgument)
      )
        continue;
      seen.add(inner);
      roots.push({ type: inner, operation, around: (call) => around(`${field.name} { ${call} }`) });
    }
  }
  return found;
}

/** Each place where a value can stand: an argument, and each field within it. */
function placesIn(type, path) {
  const named = getNamedType(type);
  const fields = isInputObjectType(named) ? Object.values(named.getFields()) : [];
  return [path, ...fields.flatMap((field) => placesIn(field.type, [...path, field.name]))];
}

/** What is accepted in that place, so that the large value is what the server gets to see. */
function ordinary(name: string, type, world) {
  // Keep it empty: a webhook without events is refused, so none is ever stored with a foreign host.
  if (isListType(getNullableType(type))) return '[]';
  if (/password/i.test(name)) return JSON.stringify(PASSWORD);
  if (/email/i.test(name)) return `"large-${world.serial++}@example.com"`;
  const { userId, role, permission } = world;
  return JSON.stringify({ id: userId, userId, role, code: role, permission }[name] ?? 'text');
}

function objectWith(fields, [step, ...rest], value: string, world): string {
  const entries = fields.flatMap(({ name, type }) => {
    const isOnTheWay = name === step;
    if (!isOnTheWay && getNullableType(type) === type) return [];
    if (isOnTheWay && rest.length === 0) return `"${name}":${value}`;
    const named = getNamedType(type);
    if (!isInputObjectType(named)) return `"${name}":${ordinary(name, type, world)}`;
    return `"${name}":${objectWith(Object.values(named.getFields()), isOnTheWay ? rest : [], value, world)}`;
  });
  return `{${entries}}`;
}

/** `world` has the id of a user, and the codes of a role and a permission, that the requests may change. */
export function argumentCases(schema, world) {
  const state = { ...world, serial: 0 };
  return callableFields(schema).flatMap(({ field, operation, around }) => {
    const selection = isLeafType(getNamedType(field.type)) ? '' : '{ __typename }';
    const call = `${field.name}(${field.args.map(({ name }) => `${name}: $${name}`)}) ${selection}`;
    const header = `${operation} (${field.args.map(({ name, type }) => `$${name}: ${type}`)})`;
    const withAliases = times(MOST.aliases, (index) => `a${index}: ${call}`).join(' ');
    return field.args
      .flatMap(({ name, type }) => placesIn(type, [name]))
      .flatMap((path) =>
        Object.keys(VALUES).map((kind) => ({
          group: `${field.name} ${path.join('.')}`,
          name: `${field.name} ${path.join('.')}: ${kind}`,
          // A mutation stops at its first failure, and a query does not.
          build: (size) =>
            post(
              `${header} { ${around(operation === 'query' && ['marks', 'a foreign host', 'a body of marks'].includes(kind) ? withAliases : call)} }`,
              objectWith(field.args, path, valueOf(kind, size), state),
            ),
        })),
      );
  });
}

const aliases = (size, field: string, length = 1) =>
  times(size(MOST.aliases) - 1, (index) => `${`a${index}`.padEnd(length, 'x')}: ${field}`).join(' ');
const lines = (size, line: string) => line.repeat(size(MOST.lines));

const QUERIES = {
  'a long alias, spread 49 times': (size) =>
    `{ ${times(49, (index) => `s${index}: serverInfo { ...F }`)} } fragment F on ServerInfo { ${filled('a', size(MOST.name))}: color }`,
  'an alias that fills the body': (size) => `{ ${filled('a', size(MOST.body))}: __typename }`,
  'long unknown fields': (size) =>
    `{ ${times(100, (index) => `f${index}`.padEnd(size(MOST.name), 'x')).join(' ')} }`,
  'a long string in the wrong place': (size) => `{ "${filled('x', size(MOST.body))}" }`,
  'a long string for a number': (size) =>
    `{ users(first: "${filled('x', size(MOST.body))}") { totalCount } }`,
  'a long string for an enum': (size) =>
    `{ users(orderBy: "${filled('x', size(MOST.body))}") { totalCount } }`,
  'a long number': (size) => `{ users(first: ${filled('9', size(MOST.body))}) { totalCount } }`,
  escapes: (size) => `{ can(permission: "${'\\n'.repeat(size(MOST.escapes))}") }`,
  'a block string': (size) => `{ can(permission: """${lines(size, '   x\n')}""") }`,
  'errors below many lines': (size) =>
    `${lines(size, '\n')}{ ${times(100, (index) => `f${index}`).join(' ')} }`,
  'errors below many comments': (size) => `${lines(size, '#\n')}{ ${aliases(size, 'me { id }')} }`,
  'errors after many spaces': (size) =>
    `${filled(' ', size(MOST.body))}{ can(${filled('a: 1 ', size(MOST.tokens) * 1.5)}) }`,
  'one field many times': (size) => `{ me { ${'id '.repeat(size(MOST.tokens))} } }`,
  'one field as often as it may be': (size) => `{ me { ${'id '.repeat(size(440))} } }`,
  'one field with a long argument, many times': (size) =>
    `{ can(permission: "${filled('x', size(MOST.body) * 0.9)}") ${'can(permission: "") '.repeat(size(MOST.tokens) / 7)} }`,
  'many fragments': (size) =>
    `{ me { ${times(size(MOST.fragments), (index) => `...F${index}`)} } } ${times(size(MOST.fragments), (index) => `fragment F${index} on User { id }`)}`,
  'a chain of fragments for many operations': (size) =>
    `${times(size(MOST.tokens) / 12, (index) => `query Q${index} { ...F0 }`)} ${times(size(MOST.fragments), (index) => `fragment F${index} on Query { ...F${index + 1} }`)}`,
  'fragments that double each other in introspection': (size) =>
    `{ __schema { types { ...F0 } } } ${times(size(40), (index) => `fragment F${index} on __Type { ...F${index + 1} ...F${index + 1} }`)} fragment F${size(40)} on __Type { name }`,
  'deep selections': (size) =>
    `{ ${'me { '.repeat(size(MOST.tokens) / 3)} id ${'} '.repeat(size(MOST.tokens) / 3)} }`,
  'the schema': () => getIntrospectionQuery(),
  'the schema as often as it may be': (size) =>
    getIntrospectionQuery()
      .replace(
        '__schema {',
        `${times(size(3), (index) => `s${index}: __schema { ...S }`)} } fragment S on __Schema {`,
      )
      .replace(/}\s*fragment FullType/, 'fragment FullType'),
  'the schema many times': (size) =>
    `{ ${aliases(size, '__schema { types { name fields { name description args { name } type { name } } } }')} }`,
  'long aliases in a page': (size) =>
    `{ users(first: 100) { nodes { ${aliases(size, 'email', MOST.name)} } } }`,
  'an error in every field of a page': (size) =>
    `{ roles(first: 100) { nodes { ${aliases(size, 'users(first: -1) { __typename }').split(' a4: ')[0]} } } }`,
  'a rule on every field of a page': (size) =>
    `{ users(first: 100) { nodes { ${aliases(size, 'recoveryCodesLeft')} } } }`,
  'a rule on every list of a page': (size) =>
    `{ users(first: 100) { nodes { ${aliases((most) => size(most * 0.4), 'permissions { code }')} } } }`,
  'a rule on every list of many pages': (size) =>
    `{ ${aliases((most) => size(most * 0.07), 'users(first: 100) { ...F }')} } fragment F on UserConnection { nodes { apiKeys { id } passkeys { id } permissions { id } roles { id } sessions { id } } }`,
  'a rule on every field of many pages': (size) =>
    `{ ${aliases((most) => size(most * 0.25), 'users(first: 100) { ...F }')} } fragment F on UserConnection { nodes { email username hasPassword hasTotp isActive isVerified lastLoginAt metadata recoveryCodesLeft updatedAt } }`,
  'all permissions many times': (size) =>
    `{ me { ${aliases(size, 'permissions { code name description }')} } }`,
  'the tree many times': (size) => `{ ${aliases(size, 'permissionTree { path children { path } }')} }`,
  'metadata many times': (size) => `{ users(first: 100) { nodes { ${aliases(size, 'metadata')} } } }`,
  'many mutations': (size) => `mutation { ${aliases(size, 'signout(refreshToken: "none")')} }`,
};

export function queryCases() {
  const requests = {
    ...Object.fromEntries(Object.entries(QUERIES).map(([name, make]) => [name, (size) => post(make(size))])),
    'a long operation name': (size) =>
      post('{ __typename }', '{}', `,"operationName":"${filled('x', size(MOST.body))}"`),
    'wide extensions': (size) =>
      post('{ __typename }', '{}', `,"extensions":${VALUES['a wide object'](size)}`),
    'a forbidden key among many': (size) =>
      post('{ __typename }', `{"constructor":1,"a":${VALUES['many keys'](size)}}`),
    'unclosed brackets': (size) => post('{ __typename }', filled('[', size(MOST.body))),
    'variables in the URL': (size) => ({
      method: 'GET',
      path: `/graphql?query=query($p:String!){can(permission:$p)}&variables={"p":${filled('[', size(MOST.headers))}`,
      headers: { 'apollo-require-preflight': 'true' },
    }),
  };
  return Object.entries(requests).map(([name, build]) => ({ group: name, name: `query: ${name}`, build }));
}

/** The routes of a server, as it would mount them. */
export async function routesOf(doorward) {
  const [app, routes] = [Fastify(), []];
  app.addHook('onRoute', ({ method, url }) => {
    for (const each of [method].flat())
      if (['GET', 'POST', 'OPTIONS'].includes(each)) routes.push({ method: each, url });
  });
  await app.register(doorward.plugin).ready();
  await app.close();
  return routes;
}

const HEADERS = [
  'authorization',
  'cookie',
  'origin',
  'host',
  'accept',
  'accept-encoding',
  'content-type',
  'user-agent',
  'range',
  'if-none-match',
  'x-forwarded-for',
  'x-forwarded-host',
  'x-forwarded-method',
  'x-original-url',
  'access-control-request-headers',
];
const HEADER_STARTS = { authorization: 'Bearer ', cookie: 'doorward_access=', 'x-forwarded-for': 'fe80::1%' };
const HEADER_UNITS = ['x', 'x ', '"', ',1', ';a=', '%', '\xff'];

function form(disposition: string, parts = 1) {
  const part = `--b\r\nContent-Disposition: form-data; ${disposition}\r\n\r\ncontent\r\n`;
  return {
    headers: { 'content-type': 'multipart/form-data; boundary=b' },
    body: `${part.repeat(parts)}--b--\r\n`,
  };
}

export function routeCases(routes) {
  return routes.flatMap(({ method, url }) => {
    const path = url.replace(/:\w+|\*/g, 'x');
    const plain = method === 'POST' ? { ...post('{ __typename }'), path } : { method, path, headers: {} };
    const changes = {};
    for (const unit of ['x', '%', '%22', '%CC%81%CC%96', '/..']) {
      changes[`path of ${unit}`] = (size) => ({
        path: `${path}/${filled(unit, size(MOST.headers))}`.replace('/x/', '/'),
      });
      for (const start of ['?', '?permission=', '?query='])
        changes[`${start}${unit}`] = (size) => ({ path: path + start + filled(unit, size(MOST.headers)) });
    }
    changes['many parameters'] = (size) => ({
      path: `${path}?${times(size(MOST.headers) / 14, (index) => `permis${index}=1`).join('&')}`,
    });
    for (const name of HEADERS) {
      for (const unit of HEADER_UNITS) {
        changes[`${name} of ${unit}`] = (size) => ({
          headers: {
            ...plain.headers,
            [name]: (HEADER_STARTS[name] ?? '') + filled(unit, size(MOST.headers) - 1200),
          },
        });
      }
    }
    if (method === 'POST') {
      for (const [kind, make] of Object.entries(TEXTS)) {
        changes[`a file name of ${kind}`] = (size) =>
          form(`name="file"; filename="${make(size(MOST.fileName))}"`);
        changes[`a part name of ${kind}`] = (size) => form(`name="${make(size(MOST.text))}"; filename="a"`);
      }
      changes['many parts'] = (size) => form('name="note"', size(MOST.list));
      changes['bare boundaries'] = (size) => ({ ...form(''), body: filled('\r\n--b', size(MOST.body)) });
      changes['parts with many headers'] = (size) =>
        form(`name="note"${'\r\nA: b;c=d'.repeat(size(MOST.partHeaders))}`, 19);
      changes['parts with many parameters'] = (size) =>
        form(`name="note"${filled('; a*=%41', size(MOST.body) / 19)}`, 19);
      changes['a file of near boundaries'] = (size) =>
        form(`name="file"; filename="a"\r\n\r\n${filled('\r\n--c', size(MOST.body))}`);
    }
    return Object.entries(changes).map(([kind, change]) => ({
      group: `${method} ${url}`,
      name: `${method} ${url}: ${kind}`,
      build: (size) => ({ ...plain, ...change(size) }),
    }));
  });
}

/** Goes round `fetch`, which refuses or mends some of these. Resolves once the answer is read. */
export function sendRaw(url: string, token: string | null, { method, path, headers, body }) {
  const { hostname, port } = new URL(url);
  const all = { ...(token && { authorization: `Bearer ${token}` }), connection: 'keep-alive', ...headers };
  return new Promise((resolve, reject) => {
    const options = {
      hostname,
      port,
      method,
      path,
      headers: all,
      agent: false,
      servername: '',
      maxHeaderSize: 1 << 20,
    };
    const sent = request(options, (response) => {
      const chunks = [];
      response.on('data', (chunk) => chunks.push(chunk));
      response.on('close', () =>
        resolve({ status: response.statusCode, text: Buffer.concat(chunks).toString() }),
      );
    });
    // Once it has answered, a server may hang up on the rest.
    sent.on('error', (error) => (sent.res ? undefined : reject(error))).end(body);
  });
}

const LONGEST_ERROR = 1500;

/** Why the answer is neither a result nor a short, clear error. */
export function faultIn({ status, text }): string | undefined {
  const errors = text.startsWith('{"errors"') || text.includes(',"errors":[') ? JSON.parse(text).errors : [];
  if (status >= 500) return `status ${status}: ${text.slice(0, 200)}`;
  if (status >= 400 && errors.length === 0 && text.length > LONGEST_ERROR)
    return `a refusal of ${text.length} characters`;
  for (const error of errors) {
    const { message, extensions } = error;
    if (!message || !extensions?.code || /INTERNAL|UNAVAILABLE/.test(extensions.code))
      return JSON.stringify(error).slice(0, 300);
    if (extensions.code === 'LIMIT_EXCEEDED' && !extensions.limit) return `no limit is named: ${message}`;
    if (JSON.stringify(error).length > LONGEST_ERROR)
      return `an error of ${JSON.stringify(error).length} characters: ${message.slice(0, 100)}`;
  }
  return undefined;
}
