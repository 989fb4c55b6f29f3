import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { PASSWORD, SIGNIN } from '../support/client.js';
import { findProgram } from '../support/programs.js';
import { startServer } from '../support/server.js';
import { BEGIN, CONFIRM } from '../support/totp.js';

test("oathtool's codes confirm a new secret and sign in, each once", async () => {
  const oathtool = findProgram('oathtool', 'oathtool');
  const server = await startServer();
  server.clock.set(Date.now());
  const user = await (await server.signinRoot()).newUser();
  const { uri } = await user.ok(BEGIN, { password: PASSWORD });
  const { secret, algorithm, digits, period } = Object.fromEntries(new URL(uri).searchParams);
  const code = () => {
    const now = `@${Math.floor(server.clock.now().getTime() / 1000)}`;
    const options = [`--totp=${algorithm}`, '--digits', digits, '--time-step-size', period, '--now', now];
    return execFileSync(oathtool, [...options, '--base32', secret], { encoding: 'utf8' }).trim();
  };

  expect(await user.ok(CONFIRM, { code: code() })).toHaveLength(10);
  for (const wait of ['30s', '47s', '1h', '3d']) {
    server.clock.advance(wait);
    const input = { identifier: user.email, password: PASSWORD, otp: code() };
    expect(await server.anonymous.outcome(SIGNIN, { input })).toBe('OK');
    expect(await server.anonymous.outcome(SIGNIN, { input })).toBe('INVALID_OTP');
  }
});
