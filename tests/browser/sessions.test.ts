import { once } from 'node:events';
import { createServer, request as forward, type RequestListener } from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { startServer } from '../support/server.js';
import { sharedChromium, siteOf, soon } from './chromium.js';

const newVisitor = sharedChromium();

/** Another site on this machine. Returns its origin. */
async function startSite(listener: RequestListener) {
  const site = createServer(listener).listen(0, '127.0.0.1');
  await once(site, 'listening');
  onTestFinished(() => void site.close().closeAllConnections());
  return `http://localhost:${site.address().port}`;
}

const page = (response, text) => response.setHeader('content-type', 'text/html').end(`<h1>${text}</h1>`);
const signinFor = (returnTo) => `/signin?${new URLSearchParams({ returnTo })}`;

test('a token that expires with two tabs open costs neither tab its session or its typing', async () => {
  const server = await startServer();
  const root = await server.signinRoot();
  const first = await (await newVisitor(server)).enter('/account', root);
  const second = await first.another();
  await second.open('/admin');
  await second.settled();
  await first.field('First name').fill('Mira');
  const accessCookie = async () =>
    (await first.page.context().cookies()).find(({ name }) => name === 'doorward_access').value;
  const expired = await accessCookie();

  server.clock.advance('16m');
  await Promise.all([first.press('Save'), second.follow('Users')]);
  await first.sees('Profile saved');
  await soon(() => second.rows('Users')).toHaveLength(1);
  expect(await accessCookie()).not.toBe(expired);

  // Past the grace for a repeated refresh token: a tab that had kept a spent one would end the session now.
  server.clock.advance('16m');
  await Promise.all([first.follow('Devices'), second.follow('Audit log')]);
  await first.sees('This device');
  await second.sees('Mira changed their first name');
  expect(await first.page.evaluate(() => [document.cookie, localStorage.length])).toEqual(['', 0]);
});

test('a second tab follows a sign-out, and a sign-in as someone else', async () => {
  const server = await startServer();
  const root = await server.signinRoot();
  const other = await root.newUser();
  const first = await (await newVisitor(server)).enter('/admin/users', root);
  const second = await first.another();
  await second.open('/admin/users');
  await second.sees(other.email);

  await first.press('Sign out');
  await second.seesHeading('Sign in');
  await soon(() => first.path).toBe('/signin');
  await first.signin(other.email);
  await second.seesHeading('No access');
  expect(await second.page.locator('body').innerText()).not.toContain(root.email);
});

test('a change that is refused is not sent again as someone who has signed in from another tab', async () => {
  const server = await startServer();
  const root = await server.signinRoot();
  const other = await root.newUser();
  const first = await (await newVisitor(server)).enter('/account', root);
  const second = await first.another();
  await second.open('/account');
  const [held, saves] = [[], []];
  await first.page.route('**/graphql', async (route) => {
    if (!route.request().postData().includes('updateProfile')) return route.continue();
    saves.push(route);
    const response = await route.fetch({
      url: `${server.url}/graphql`,
      headers: await route.request().allHeaders(),
    });
    held.push(() => route.fulfill({ response }));
  });
  await second.settled();
  server.clock.advance('16m');
  await first.submit({ 'First name': 'Mira' }, 'Save');
  await soon(() => held).toHaveLength(1);

  await second.press('Sign out');
  await second.signin(other.email);
  await first.sees(other.email);
  await held[0]();
  await first.follow('Devices');
  await first.sees('This device');
  expect(saves).toHaveLength(1);
});

test('a session that has ended leads to sign-in, and from there back to the same page', async () => {
  const server = await startServer();
  const root = await server.signinRoot();
  const tab = await (await newVisitor(server)).enter('/admin', root);
  await tab.settled();
  server.clock.advance('8d');
  await tab.page.getByRole('link', { name: 'Not verified' }).click();
  await tab.signin(root.email);
  await tab.sees('No users match');
  expect(tab.path).toBe('/admin/users?status=unverified');
});

test('an outage is shown with a way to try again, and signs nobody out', async () => {
  const server = await startServer();
  const tab = await (await newVisitor(server)).enter('/account', await server.signinRoot());
  await tab.settled();
  await tab.page.route('**/graphql', (route) => route.abort());
  await tab.follow('Devices');
  await tab.sees('The server did not answer.');
  await tab.page.unroute('**/graphql');
  await tab.press('Try again');
  await tab.sees('This device');
});

test('returnTo leads to an allowed origin: after signing in, and at once with a live refresh cookie', async () => {
  const app = await startSite((request, response) => page(response, `App at ${request.url.split('?')[0]}`));
  const server = await startServer({ settings: { cors: { origins: [app] } } });
  const tab = await newVisitor(server, { alsoAllowed: [app] });
  await tab.open(signinFor(`${app}/orders?a=1&b=%25`));
  await tab.follow('Forgot your password?');
  await tab.follow('Back to sign in');
  await tab.signin((await server.signinRoot()).email);
  await tab.seesHeading('App at /orders');
  expect(tab.page.url()).toBe(`${app}/orders?a=1&b=%25`);

  server.clock.advance('1h');
  await tab.open(signinFor(`${app}/invoices`));
  await tab.seesHeading('App at /invoices');
  const { value } = (await tab.page.context().cookies()).find(({ name }) => name === 'doorward_access');
  expect((await server.anonymous.as(value).fetch('/auth/check')).status).toBe(200);
});

test('returnTo never leads to any other place', async () => {
  const visits = [];
  const foreign = await startSite(
    (request, response) => (visits.push(request.url), page(response, 'Foreign')),
  );
  const server = await startServer();
  const tab = await (await newVisitor(server)).enter('/account', await server.signinRoot());
  const { host } = new URL(foreign);
  for (const returnTo of [foreign, `//${host}`, `/\\${host}`, 'javascript:document.write(1)']) {
    await tab.open(signinFor(returnTo));
    await tab.sees('a site that is not one of ours');
  }
  expect(visits).toEqual([]);
});

test('an application that keeps sending the user back causes no endless loop', async () => {
  const app = await startSite((_request, response) =>
    response.writeHead(302, { location: siteOf(server) + signinFor(app) }).end(),
  );
  const server = await startServer({ settings: { cors: { origins: [app] } } });
  const tab = await newVisitor(server, { alsoAllowed: [app] });
  await tab.open(signinFor(app));
  await tab.signin((await server.signinRoot()).email);
  await tab.sees('The application sent you straight back here');
});

test('the pages work behind a proxy that serves them under a path', async () => {
  const proxy = await startSite((request, response) => {
    const { url, method, headers } = request;
    if (!url.startsWith('/auth/')) return page(response, 'The application');
    request.pipe(
      forward(server.url + url.slice('/auth'.length), { method, headers }, (reply) =>
        reply.pipe(response.writeHead(reply.statusCode, reply.headers)),
      ),
    );
  });
  const server = await startServer({ settings: { publicUrl: `${proxy}/auth` } });
  const root = await server.signinRoot();
  const tab = await (await newVisitor({ url: proxy })).enter('/auth/admin/roles/user', root);
  await tab.sees('users.read.self');
  server.clock.advance('16m');
  await tab.follow('Users');
  await tab.field('Status').selectOption('active');
  await soon(() => tab.rows('Users')).toHaveLength(1);
  expect(tab.path).toBe('/auth/admin/users?status=active');

  await tab.open(`/auth${signinFor('/admin')}`);
  await tab.seesHeading('The application');
});
