import { once } from 'node:events';
import { request } from 'node:http';
import { connect } from 'node:net';
import { json } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { newAddress, PASSWORD } from '../support/client.js';
import { newInstallation } from '../support/installation.js';
import { forThisTest, startInstance } from '../support/instances.js';
import { SIGNUP } from '../support/operations.js';
import { eventually } from '../support/programs.js';

/** A request that the server has begun, and whose body it waits for. */
async function begunRequest({ url }) {
  const headers = { 'content-type': 'application/json', expect: '100-continue', connection: 'keep-alive' };
  const begun = request(`${url}/graphql`, { method: 'POST', headers });
  await once(begun, 'continue');
  return begun;
}

test('SIGTERM refuses new connections, and finishes a request under way', async () => {
  const installation = await forThisTest(newInstallation());
  const { program, anonymous } = await startInstance(installation, { DOORWARD_SHUTDOWN_TIMEOUT: '1h' });
  const [begun, email] = [await begunRequest(anonymous), newAddress()];

  const exited = program.stop();
  await eventually(() => expect(anonymous.fetch('/healthz')).rejects.toThrow('fetch failed'));
  begun.end(JSON.stringify({ query: SIGNUP, variables: { input: { email, password: PASSWORD } } }));
  const { data } = await json((await once(begun, 'response'))[0]);

  expect(await exited).toBe(0);
  expect(await installation.sql(`SELECT "id" FROM "User" WHERE "email" = '${email}'`)).toEqual([
    { id: data.signup.user.id },
  ]);
});

test('a connection that has sent nothing does not hold up the stop', async () => {
  const installation = await forThisTest(newInstallation());
  const { program, anonymous } = await startInstance(installation, { DOORWARD_SHUTDOWN_TIMEOUT: '1h' });
  await once(connect(Number(new URL(anonymous.url).port), '127.0.0.1'), 'connect');
  await anonymous.fetch('/healthz');
  expect(await program.stop()).toBe(0);
});

test('a request that never ends is cut at the shutdown timeout', async () => {
  const installation = await forThisTest(newInstallation());
  const { program, anonymous } = await startInstance(installation, { DOORWARD_SHUTDOWN_TIMEOUT: '200ms' });
  const cut = once(await begunRequest(anonymous), 'error');
  expect(await program.stop()).toBe(0);
  expect(await cut).toMatchObject([{ code: 'ECONNRESET' }]);
});
