import ipaddr from 'ipaddr.js';
import { awsRegion } from './aws.js';
import {
  advising,
  duration,
  flag,
  integer,
  list,
  matching,
  oneOf,
  optional,
  setting,
  size,
  text,
  textLike,
  usually,
  webUrl,
} from './setting.js';
import { baseUrl, passwordAdvice, redisUrl, smtpUrl } from './urls.js';

const origin = textLike('an origin such as https://app.example.com', (value) =>
  /^https?:\/\/[^/?#*@]+\/?$/i.test(value) && URL.canParse(value) ? new URL(value).origin : null,
);
export const network = textLike('an IP address or a range such as 10.0.0.0/8 (not /0)', (value) =>
  /[.:]/.test(value) && !/\/0+$/.test(value) && (ipaddr.isValid(value) || ipaddr.isValidCIDR(value))
    ? value
    : null,
);
const address = usually(
  /^([\w.-]+|[\da-f.]*:[\da-f.]*:[\da-f.:]*(%\S+)?)$/i,
  'is no address to listen on. Give one such as 0.0.0.0, without a scheme or a port.',
);
const sender = advising(matching('an address, or Name <address>', /^[^\r\n]+@[^\r\n]+$/), (value) =>
  /^([^\s<>@,;"']+@[^\s<>@,;"']+|[^<>]*<[^\s<>@]+@[^\s<>@]+>)$/.test(value) || !value.includes('@')
    ? undefined
    : 'does not look like one sender. Write an address, or Name <address>.',
);
const node = matching('host:port', /^[^\s/]+:\d+$/);
const longSecret = textLike('at least 32 characters; `openssl rand -base64 32` makes one', (value) =>
  value.trim().length >= 32 ? value.trim() : null,
);
const databaseUrl = advising(
  matching('a postgresql:// URL, or file: and a path', /^(postgres(ql)?:\/\/|file:.)/),
  passwordAdvice,
);
const timeout = duration('10ms', '24h');
const count = integer(1);

/** The settings that belong to no feature. Types, variable names, checks and docs/settings.md come from declarations. */
// prettier-ignore
export const declaration = {
  port: setting(integer(0, 65535), 4000, 'The port to listen on; 0 picks a free one.', { env: 'PORT' }),
  host: setting(address, '127.0.0.1', 'The IP address to listen on. `0.0.0.0` accepts connections from other machines.', { env: 'HOST' }),
  production: setting(flag, false, 'Turns off Apollo Sandbox and the generated first admin, and requires a mail transport. `NODE_ENV=production` turns it on.'),
  dataDir: setting(text, './data', 'The folder for the SQLite database, uploads and the generated secret.'),
  secret: optional(longSecret, 'Encrypts the keys in the database. Required with PostgreSQL. With SQLite, the first start generates one.', { secret: true }),
  previousSecret: optional(longSecret, 'The old secret, while you [change the secret](deployment.md#changing-the-secret).', { secret: true }),
  publicUrl: optional(baseUrl, 'The URL at which clients reach Doorward. Defaults to `http://localhost:PORT`.'),
  appUrl: optional(baseUrl, 'The URL that links in mail lead to. Defaults to the public URL.'),
  trustProxy: setting(list(network), [], 'The IP addresses or ranges of proxies whose `X-Forwarded-For` header is trusted.'),
  features: setting(list(text), [], 'The [optional features](architecture.md#optional-features) to turn on.'),
  shutdownTimeout: setting(timeout, '20s', 'How long running requests may take to finish after SIGTERM.'),
  database: {
    url: optional(databaseUrl, 'A `postgresql://` URL, or `file:` and a path. Defaults to SQLite, in `doorward.db` in the data folder.', { env: 'DATABASE_URL', secret: true }),
    poolSize: setting(integer(2, 1000), 10, 'The most PostgreSQL connections that one instance opens.'),
    connectTimeout: setting(timeout, '5s', 'How long to wait for a PostgreSQL connection.'),
    timeout: setting(timeout, '10s', 'How long a statement or a transaction may take.'),
    busyTimeout: setting(timeout, '5s', "How long to wait for another process's write to SQLite."),
    migrate: setting(flag, true, 'Apply migrations at start. When off, run `doorward migrate` first.'),
    logSql: setting(flag, false, 'Log each SQL statement, never its values.'),
  },
  redis: {
    url: optional(redisUrl, 'A `redis://` or `rediss://` URL. With Sentinel or Cluster, it gives only the credentials, the database and TLS.', { env: 'REDIS_URL', secret: true }),
    sentinels: setting(list(node), [], 'The Sentinels to ask for the master.'),
    sentinelName: setting(text, 'mymaster', 'The name of the master.'),
    sentinelPassword: optional(text, "The Sentinels' own password.", { secret: true }),
    cluster: setting(list(node), [], 'Some nodes of a Redis Cluster, each as `host:port`.'),
    caFile: optional(text, 'A PEM file with the authority that signed the TLS certificate.'),
    prefix: setting(text, 'doorward:', 'The prefix of every key.'),
    timeout: setting(timeout, '250ms', 'How long to wait for Redis before using the database.'),
  },
  signup: {
    enabled: setting(flag, true, 'Anyone may sign up. When off, admins create or invite users.'),
    requireVerification: setting(flag, true, 'Users must verify their email address before they can sign in.'),
  },
  password: {
    bcryptCost: setting(integer(4, 16), 12, 'The bcrypt cost. Each step doubles the time of a hash. A stored hash is updated when its user signs in.'),
    minLength: setting(integer(8, 64), 8, 'The minimum length of a new password.'),
    blockedWords: setting(list(text), [], "Words that a password must not be built on, such as your company's name."),
    concurrency: optional(integer(1, 1024), "How many passwords are hashed at once. Defaults to the number of cores, but stays below that of Node's worker threads."),
    queue: setting(count, 100, 'Hashes that may wait; further ones are refused with UNAVAILABLE.'),
    breachUrl: optional(baseUrl, 'A range service that lists [breached passwords](security.md#breached-passwords). A new password that it lists is refused.'),
    breachTimeout: setting(duration('10ms', '1m'), '3s', 'How long to wait for that service.'),
    breachOutage: setting(oneOf('refuse', 'accept'), 'refuse', 'What happens to a new password while that service does not answer.'),
    temporaryTtl: optional(duration('1m'), 'A password that an administrator or the first start sets [expires](security.md#temporary-passwords) after this long. Without it, never.'),
  },
  token: {
    accessTtl: setting(duration('1s', '24h'), '15m', 'How long an access token is valid.'),
    refreshTtl: setting(duration(), '7d', 'A session ends after this long without a refresh.'),
    refreshMaxAge: setting(duration(), '30d', 'A session ends at this age, however active.'),
    refreshGrace: setting(duration('0s', '1h'), '60s', 'A refresh token that is sent again within this time gets the same new token, so a client can retry.'),
    verificationTtl: setting(duration(), '24h', 'How long a verification link is valid.'),
    resetTtl: setting(duration(), '1h', 'How long a password reset link is valid.'),
    invitationTtl: setting(duration(), '7d', 'How long the link for a user whom an admin has invited is valid.'),
    issuer: optional(text, 'The `iss` claim. Defaults to `public_url` if that is set, else to `doorward`.'),
    audience: setting(text, 'doorward', 'The `aud` claim.'),
    keyRotation: setting(duration('1m'), '30d', 'How often the signing key is rotated.'),
  },
  totp: {
    requiredRoles: setting(list(text), [], 'Roles that count only in a session that has passed a second factor, and for API keys made in one. `*` names every role.'),
    window: setting(integer(0, 1), 1, 'How many periods early or late a TOTP code is still accepted. With 0, a code lasts 30 seconds at most.'),
  },
  stepUp: {
    ttl: setting(duration('10s', '1h'), '5m', 'How long after re-authenticating (`confirmSession`) a user is not asked again.'),
    requireSecondFactor: setting(flag, false, "Changing one's email address or password, and ending one's other sessions, need a fresh proof with the account's second factor. Turns `step-up` on."),
  },
  cookie: {
    domain: optional(matching('a domain such as example.com', /^\.?[a-z0-9-]+(\.[a-z0-9-]+)*$/i), 'Shares the access cookie with every subdomain of this one.'),
  },
  cors: {
    origins: setting(list(origin), [], 'Origins that may call Doorward from a browser and be the `returnTo` of a sign-in. The public and app URLs always may.'),
  },
  mail: {
    transport: optional(oneOf('console', 'smtp', 'ses'), '`console`, `smtp` or `ses`. Defaults to `smtp` if `SMTP_URL` is set, else to `console` outside production.'),
    from: optional(sender, "The sender. Defaults to the product's name, with `no-reply@` and the host of the app URL."),
    templates: optional(text, 'A folder of templates that replace the built-in ones.'),
    maxAttempts: optional(count, 'How often to try a mail before it is `FAILED`. By default it is tried for as long as `retention`.'),
    retryDelay: setting(duration('10ms', '1h'), '5s', 'The wait after a first failure. It triples each time, up to an hour.'),
    timeout: setting(timeout, '10s', 'How long the mail server may take to connect and greet. See [retries](mail.md#retries).'),
    retention: setting(duration('1h'), '90d', 'How long the mail log is kept.'),
  },
  smtp: {
    url: optional(smtpUrl, 'The mail server, such as `smtps://user:password@mail.example.com`.', { env: 'SMTP_URL', secret: true }),
  },
  ses: {
    region: optional(awsRegion, "The AWS region. Defaults to the AWS SDK's own setting."),
    endpoint: optional(webUrl, "Replaces Amazon's endpoint."),
    accessKeyId: optional(text, 'The access key. By default the AWS SDK finds its own credentials.'),
    secretAccessKey: optional(text, 'The secret of that access key.', { secret: true }),
  },
  limits: {
    body: setting(size('1GiB'), '1MiB', 'The largest body of a GraphQL request.'),
    headers: optional(size('256KiB'), "The largest size of a request's URL and headers, cookies included. Defaults to Node's limit of 16 KiB."),
    values: setting(count, 150_000, 'The most values in the JSON of a GraphQL request, at all levels. An object or a list counts as two or three.'),
    keys: setting(count, 25_000, 'The most keys in that JSON. Small objects with the same keys count as one.'),
    keyLength: setting(count, 4096, 'The longest key in that JSON, in characters.'),
    queryTokens: setting(count, 5000, 'The most tokens in a query.'),
    queryLines: setting(count, 25_000, 'The most lines in a query.'),
    fragments: setting(count, 150, 'The most fragments in a query.'),
    depth: setting(count, 12, 'The greatest depth of a query. Introspection does not count.'),
    aliases: setting(count, 100, 'The most aliases in a query.'),
    cost: setting(count, 50_000, 'The most fields in a reply, as estimated from page sizes, and the most errors in one.'),
    metadata: setting(size('1MiB'), '16KiB', 'The largest metadata of a user or an organisation.'),
    sessions: setting(integer(1, 500), 100, 'The most sessions of one user. A further sign-in ends the oldest.'),
  },
  rateLimit: {
    enabled: setting(flag, true, 'Turns all rate limits on or off.'),
    failedSignins: setting(count, 10, 'Wrong passwords for one email address or username from one IP address, in `failed_signins_window`.'),
    failedSigninsWindow: setting(duration(), '15m', 'The window of `failed_signins` and `failed_signins_per_ip`.'),
    failedSigninsPerIp: setting(count, 300, 'Failed sign-ins from one IP address, for all accounts together. Accounts that have signed in from it are exempt.'),
    failedSigninsHourly: setting(count, 100, 'Wrong passwords for one email address or username in an hour. IP addresses that have signed in to the account are exempt.'),
    wrongCodes: setting(count, 10, 'Wrong TOTP or recovery codes for one account in an hour.'),
    signups: setting(count, 60, 'Signups from one IP address in an hour.'),
    linkMails: setting(count, 5, 'Mails with one kind of link to one recipient in an hour.'),
    linkRequests: setting(count, 300, 'Requests for one kind of link from one IP address in an hour.'),
  },
  handlers: {
    timeout: setting(timeout, '1m', 'How long a [handler](events.md#handlers) may take before it counts as failed.'),
    concurrency: setting(integer(1, 100), 10, 'How many events one handler works on at once, on one instance.'),
  },
  hooks: {
    timeout: setting(duration('10ms', '1m'), '5s', 'How long a [hook](hooks.md) may take before its request is refused.'),
  },
  cache: {
    users: setting(count, 20_000, 'How many users, with their roles, one instance caches.'),
    memberships: setting(count, 50_000, 'How many organisations and memberships one instance caches.'),
    replies: setting(size('1GiB'), '16MiB', 'Memory for cached replies to queries such as `me` and `can`, on one instance.'),
    tokens: setting(count, 20_000, 'How many verified access tokens one instance caches.'),
    persistedQueries: setting(size('1GiB'), '8MiB', 'Memory for automatic persisted queries, on one instance.'),
  },
  graphql: {
    introspection: optional(flag, 'Allows introspection. By default it is on, except in production.'),
  },
  metrics: {
    token: optional(text, 'The bearer token that `/metrics` requires. Without one, `/metrics` is off in production.', { secret: true }),
  },
  product: {
    name: setting(matching('one line of text', /^.{1,100}$/u), 'Doorward', "Your product's name, shown in mail, on the pages and in authenticator apps."),
    logoUrl: optional(webUrl, 'A logo for the pages.'),
    color: setting(matching('a colour such as #2f5fd0', /^#[0-9a-f]{6}$/i), '#2f5fd0', 'The accent colour of pages and mails.'),
  },
  log: {
    level: setting(oneOf('debug', 'info', 'warn', 'error', 'silent'), 'info', 'The lowest level that is logged: `debug`, `info`, `warn`, `error` or `silent`.'),
    format: setting(oneOf('auto', 'json', 'pretty'), 'auto', '`json`, `pretty`, or `auto`, which is `pretty` on a terminal and `json` elsewhere.'),
  },
};
