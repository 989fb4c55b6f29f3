import { expect, onTestFinished, test } from 'vitest';
import { newAddress, unique } from '../../support/client.js';
import { mailLog, signUp } from '../../support/mail-log.js';
import { freePort } from '../../support/programs.js';
import { sharedServer, startServer } from '../../support/server.js';
import { startSmtp } from '../../support/smtp.js';

const server = sharedServer();
const bodyOf = async (id) =>
  (await server.installation.sql(`SELECT "body" FROM "EmailLog" WHERE "id" = '${id}'`))[0].body;

/** Signs up while the mail server gives that answer. */
async function refusedSignup(code) {
  server.smtp.refusal = code;
  const email = await signUp(server.anonymous);
  await server.jobs.mail.run();
  server.smtp.refusal = null;
  return email;
}

test('a mail is sent once, and the log says so', async () => {
  const email = await signUp(server.anonymous);
  await server.mailTo(email);
  const [mail, ...others] = await server.mailTo(email);
  const [entry] = await mailLog(server.root, email);
  expect(others).toEqual([]);
  expect(mail.from.value).toEqual([{ name: 'Doorward', address: 'no-reply@localhost' }]);
  expect(mail.messageId).toBe(`<${entry.id}@localhost>`);
  expect(entry).toMatchObject({
    subject: 'Confirm your address for Doorward',
    template: 'verify-email',
    provider: 'smtp',
    status: 'SENT',
    attempts: 1,
    error: null,
    sentAt: expect.any(String),
  });
});

test('a deferred mail waits encrypted, and its body is erased once it is sent', async () => {
  const email = await refusedSignup(451);
  const [entry] = await mailLog(server.root, email);
  expect(entry).toMatchObject({ status: 'QUEUED', error: expect.stringContaining('451') });
  const body = await bodyOf(entry.id);

  server.clock.advance('20s');
  const token = await server.linkToken(email);
  expect(body + Buffer.from(body, 'base64url').toString('latin1')).not.toContain(token);
  expect(await bodyOf(entry.id)).toBeNull();
  expect(await mailLog(server.root, email)).toMatchObject([{ status: 'SENT', error: null }]);
});

test('a mail refused with 550 fails with the reason, and can be asked for again', async () => {
  const email = await refusedSignup(550);
  const [entry] = await mailLog(server.root, email);
  expect(entry).toMatchObject({
    status: 'FAILED',
    attempts: 1,
    error: expect.stringContaining('550 Not this one'),
  });
  expect(await bodyOf(entry.id)).toBeNull();

  await server.anonymous.ok('mutation ($email: String!) { resendVerification(email: $email) }', { email });
  const verify = 'mutation ($token: String!) { verifyEmail(token: $token) { email } }';
  expect(await server.anonymous.ok(verify, { token: await server.linkToken(email) })).toEqual({ email });
});

test('the wait triples after each failure, until the attempts run out', async () => {
  const own = await startServer({ env: { DOORWARD_MAIL_MAX_ATTEMPTS: '4' } });
  own.clock.set(Date.now());
  own.smtp.refusal = 451;
  const [root, email] = [await own.signinRoot(), await signUp(own.anonymous)];
  await own.jobs.mail.run();
  const seen = [];
  for (const wait of ['4s', '1s', '14s', '1s', '44s', '1s', '10m']) {
    own.clock.advance(wait);
    await own.jobs.mail.run();
    const [{ attempts, status }] = await mailLog(root, email);
    seen.push(`${attempts} ${status}`);
  }
  expect(seen).toEqual(['1 QUEUED', '2 QUEUED', '2 QUEUED', '3 QUEUED', '3 QUEUED', '4 FAILED', '4 FAILED']);
});

test('a signup succeeds while SMTP is down, and its mail goes out after a restart', async () => {
  const first = await startServer({ env: { SMTP_URL: `smtp://127.0.0.1:${await freePort()}` } });
  const email = await signUp(first.anonymous);
  await first.jobs.mail.run();
  expect(await mailLog(await first.signinRoot(), email)).toMatchObject([
    { status: 'QUEUED', error: expect.stringContaining('ECONNREFUSED') },
  ]);
  await first.stop();

  const second = await startServer({ installation: first.installation });
  second.clock.advance('5m');
  expect(await second.mailTo(email)).toHaveLength(1);
});

test('mail waits out a refused login, and a refusal that quotes the link does not put it in the log', async () => {
  let accepts = false;
  const refusal = (text, responseCode) => Object.assign(new Error(text), { responseCode });
  const smtp = await startSmtp(0, {
    allowInsecureAuth: true,
    onAuth: ({ username, password }, _session, done) =>
      accepts && password === 'p@ss/word' ? done(null, { user: username }) : done(refusal('Who?', 535)),
    onData: (stream, _session, done) =>
      stream.resume().on('end', () => done(refusal('Spam: /verify-email?token=opens-it', 554))),
  });
  onTestFinished(smtp.close);
  const own = await startServer({ env: { SMTP_URL: smtp.url.replace('//', '//mailer:p%40ss%2Fword@') } });
  const [root, email] = [await own.signinRoot(), await signUp(own.anonymous)];
  await own.jobs.mail.run();
  expect(await mailLog(root, email)).toMatchObject([
    { status: 'QUEUED', error: expect.stringContaining('535') },
  ]);

  accepts = true;
  own.clock.advance('5m');
  await own.jobs.mail.run();
  expect(await mailLog(root, email)).toMatchObject([
    { status: 'FAILED', error: 'Message failed: 554 Spam: /verify-email?token=…' },
  ]);
});

test.each(['mira+shop', "o'brien", 'jörg'])('mail reaches the address %s as it is', async (local) => {
  const email = await signUp(server.anonymous, { email: `${local}@${unique('host')}.example.com` });
  expect(await server.mailTo(email)).toHaveLength(1);
});

test('the log filters by recipient and status, and pages newest first', async () => {
  const email = await refusedSignup(550);
  for (let sent = 0; sent < 3; sent++)
    await server.anonymous.ok('mutation ($email: String!) { resendVerification(email: $email) }', { email });
  await server.jobs.mail.run();
  const page = (more) =>
    server.root.ok(
      `query ($recipient: String, $status: EmailStatus, $after: String, $offset: Int) {
        emailLogs(recipient: $recipient, status: $status, first: 3, after: $after, offset: $offset) {
          totalCount nodes { status } pageInfo { hasNextPage endCursor }
        }
      }`,
      { recipient: ` ${email.toUpperCase()}`, ...more },
    );
  const [sent, failed] = [{ status: 'SENT' }, { status: 'FAILED' }];

  const first = await page({});
  expect(first).toMatchObject({ totalCount: 4, nodes: [sent, sent, sent], pageInfo: { hasNextPage: true } });
  expect(await page({ after: first.pageInfo.endCursor })).toMatchObject({
    nodes: [failed],
    pageInfo: { hasNextPage: false },
  });
  expect((await page({ offset: 2 })).nodes).toEqual([sent, failed]);
  expect(await page({ status: 'FAILED' })).toMatchObject({ totalCount: 1, nodes: [failed] });
  expect(await page({ recipient: newAddress() })).toMatchObject({ totalCount: 0, nodes: [] });
  expect(await (await server.root.newUser()).outcome('{ emailLogs { totalCount } }')).toBe('FORBIDDEN');
});
