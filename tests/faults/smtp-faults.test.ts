import { expect, onTestFinished, test } from 'vitest';
import { newInstallation } from '../support/installation.js';
import { forThisTest, startInstance } from '../support/instances.js';
import { mailLog, signUp } from '../support/mail-log.js';
import { eventually } from '../support/programs.js';
import { startSmtp } from '../support/smtp.js';

async function expectDeferral(env, error) {
  const instance = await startInstance(await forThisTest(newInstallation()), env);
  const [root, email] = [await instance.signinRoot(), await signUp(instance.anonymous)];
  await eventually(async () =>
    expect(await mailLog(root, email)).toMatchObject([
      { status: 'QUEUED', error: expect.stringMatching(error) },
    ]),
  );
}

test('a mail server that stays silent is given up on, and the mail waits', async () => {
  const smtp = await startSmtp(0, { onConnect() {} });
  onTestFinished(smtp.close);
  await expectDeferral(
    { SMTP_URL: smtp.url, DOORWARD_MAIL_TIMEOUT: '200ms' },
    /Greeting never received|timeout/i,
  );
});

test('in production a password never goes to another host without TLS', async () => {
  const logins = [];
  const onAuth = ({ username }, _session, done) => done(null, { user: logins.push(username) });
  const smtp = await startSmtp(0, { host: '127.0.0.2', allowInsecureAuth: true, onAuth });
  onTestFinished(smtp.close);
  await expectDeferral(
    { NODE_ENV: 'production', SMTP_URL: smtp.url.replace('//', '//mailer:secret@') },
    /STARTTLS/,
  );
  expect(logins).toEqual([]);
});
