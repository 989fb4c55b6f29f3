// Better Auth as a contender: the admin plugin, Redis as secondary storage, and no cookie cache, so that it
// too revokes at once. It signs USERS users in, writes their cookies to COOKIE_FILE, and serves.
import { createHmac, randomBytes } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { betterAuth } from 'better-auth';
import { getMigrations } from 'better-auth/db/migration';
import { toNodeHandler } from 'better-auth/node';
import { admin } from 'better-auth/plugins';
import { Redis } from 'ioredis';
import pg from 'pg';

const { PORT, DATABASE_URL, REDIS_URL, USERS, COOKIE_FILE } = process.env;
const [redis, secret] = [new Redis(REDIS_URL), randomBytes(32).toString('hex')];
const options = {
  secret,
  baseURL: `http://127.0.0.1:${PORT}`,
  database: new pg.Pool({ connectionString: DATABASE_URL }),
  secondaryStorage: {
    get: (key) => redis.get(key),
    getAndDelete: (key) => redis.getdel(key),
    set: (key, value, seconds) => (seconds ? redis.set(key, value, 'EX', seconds) : redis.set(key, value)),
    delete: async (key) => void (await redis.del(key)),
  },
  session: { cookieCache: { enabled: false } },
  // Its limiter counts every request of one address, and would refuse the load.
  rateLimit: { enabled: false },
  telemetry: { enabled: false },
  plugins: [admin()],
};
await (await getMigrations(options)).runMigrations();
const auth = betterAuth(options);
const { internalAdapter } = await auth.$context;

const cookies = [];
for (let index = 0; index < Number(USERS); index++) {
  const user = await internalAdapter.createUser(
    { email: `user${index}@example.com`, name: `User ${index}`, emailVerified: true, role: 'admin' },
    { method: 'admin' },
  );
  const { token } = await internalAdapter.createSession(user.id);
  const signature = createHmac('sha256', secret).update(token).digest('base64');
  cookies.push(`Cookie: better-auth.session_token=${encodeURIComponent(`${token}.${signature}`)}`);
}
writeFileSync(COOKIE_FILE, cookies.join('\n'));
createServer(toNodeHandler(auth)).listen(Number(PORT), '127.0.0.1');
