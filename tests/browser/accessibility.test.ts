import { join } from 'node:path';
import axe from 'axe-core';
import { TOTP } from 'otpauth';
import { expect, test } from 'vitest';
import { PASSWORD } from '../support/client.js';
import { startServer } from '../support/server.js';
import { sharedChromium, type Tab } from './chromium.js';
import { addSampleCompany } from './sample-company.js';

const newVisitor = sharedChromium();
const WIDE = { width: 1280, height: 800 };
const NARROW = { width: 360, height: 740 };
const LOOKS = [
  ['wide', 'light', WIDE],
  ['wide', 'dark', WIDE],
  ['narrow', 'light', NARROW],
  ['narrow', 'dark', NARROW],
] as const;
/** A folder. When it is set, a picture of every page in every look is saved there. */
const SCREENSHOTS = process.env.SCREENSHOTS;

/** Checks the page as it stands, in every look. */
async function inspect(tab: Tab, name: string) {
  const { page } = tab;
  await tab.settled();
  if (!(await page.evaluate(() => 'axe' in window))) await page.evaluate(axe.source);
  for (const [width, colorScheme, viewport] of LOOKS) {
    await Promise.all([page.setViewportSize(viewport), page.emulateMedia({ colorScheme })]);
    const found = await page.evaluate(async (onlyColours) => {
      const runOnly = onlyColours ? ['color-contrast', 'link-in-text-block'] : undefined;
      const { violations } = await window.axe.run({ resultTypes: ['violations'], preload: false, runOnly });
      const serious = violations
        .filter(({ impact }) => impact === 'serious' || impact === 'critical')
        .flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
      const tooWide = [document.documentElement, ...document.querySelectorAll('dialog')]
        .filter(({ scrollWidth, clientWidth }) => scrollWidth > clientWidth)
        .map(({ tagName }) => `${tagName} scrolls sideways`);
      return [...serious, ...tooWide];
    }, colorScheme === 'dark');
    expect.soft(found, `${name}, ${width} and ${colorScheme}`).toEqual([]);
    if (SCREENSHOTS)
      await page.screenshot({ path: join(SCREENSHOTS, `${width}-${colorScheme}-${name}.png`) });
  }
  await page.setViewportSize(WIDE);
}

async function inspectDialog(tab: Tab, button: string, name: string) {
  await tab.press(button);
  await inspect(tab, name);
  await tab.page.keyboard.press('Escape');
}

/** Without loading the page again, which would take most of the time. */
async function inspectPages(tab: Tab, pages: [name: string, path: string, text: string, dialog?: string][]) {
  for (const [name, path, text, dialog] of pages) {
    await tab.page.evaluate((to) => history.pushState(null, '', to), path);
    await tab.sees(text);
    await inspect(tab, name);
    if (dialog) await inspectDialog(tab, dialog, `${name}-dialog`);
  }
}

test('the pages before sign-in have no serious violation, and fit a phone', async () => {
  const server = await startServer();
  const tab = await newVisitor(server);
  await tab.open('/');
  await inspectPages(tab, [
    ['home', '/', 'Where would you like to go?'],
    ['signup', '/signup', 'Create your account'],
    ['verify', '/verify-email?token=x', 'One click'],
    ['dead-link', '/verify-email', 'This link is incomplete'],
    ['forgot', '/forgot-password', 'We will mail you'],
    ['reset', '/reset-password?token=x', 'Choose a new password'],
    ['invitation', '/reset-password?token=x&invited=1', 'Welcome to'],
    ['signin', '/signin', 'Welcome back.'],
  ]);
  await tab.signin('nobody@example.com');
  await tab.problemOf('Password');
  await inspect(tab, 'signin-refused');
});

test('the account pages have no serious violation, and fit a phone', async () => {
  const server = await startServer();
  const { admin } = await addSampleCompany(server);
  const tab = await (await newVisitor(server)).enter('/account', admin);
  await inspectPages(tab, [
    ['profile', '/account', 'Your name', 'Delete account'],
    ['devices', '/account/devices', 'This device'],
    ['api-keys', '/account/api-keys', 'Nightly export', 'New key'],
    ['files', '/account/files', 'Price list.csv'],
    ['security', '/account/security', 'Two-step verification'],
  ]);
  await tab.press('Set up');
  await tab.submit({ 'Current password': PASSWORD }, 'Continue');
  await tab.seesHeading('Scan this code');
  await inspect(tab, 'security-qr');
  const app = new TOTP({ secret: (await tab.page.locator('figcaption').innerText()).replaceAll(' ', '') });
  await tab.submit({ Code: app.generate() }, 'Turn on');
  await tab.seesHeading('Save your recovery codes');
  await inspect(tab, 'security-codes');
  await tab.press('Done');
  await tab.press('Sign out');
  await tab.signin(admin.email);
  await tab.sees('Enter the six-digit code');
  await inspect(tab, 'signin-code');
});

test('the console has no serious violation, and fits a phone', async () => {
  const server = await startServer();
  const { admin, manager } = await addSampleCompany(server);
  const tab = await (await newVisitor(server)).enter('/admin', admin);
  const user = `/admin/users/${manager.id}`;
  await inspectPages(tab, [
    ['overview', '/admin', 'succeeded'],
    ['users', '/admin/users', 'Jonas Weber', 'Invite user'],
    ['user', user, 'Manage'],
    ['user-access', `${user}?tab=access`, 'order.refund', 'Give a role'],
    ['user-devices', `${user}?tab=devices`, 'No API keys'],
    ['user-history', `${user}?tab=history`, 'signed in'],
    ['roles', '/admin/roles', 'Inheritance'],
    ['role', '/admin/roles/manager', 'Effective permissions', 'Edit details'],
    ['permissions', '/admin/permissions', 'Refund orders'],
    ['why', `/admin/why?user=${manager.id}&permission=product.update`, 'covers'],
    ['mail', '/admin/mail', 'You are invited'],
    ['not-found', '/admin/nothing', 'There is no such page'],
    ['matrix', '/admin/matrix', 'Refund orders'],
  ]);
  await tab.press('Support, order.refund: not granted');
  await inspect(tab, 'matrix-edited');

  await tab.follow('Audit log');
  await tab.button('Details').nth(1).click();
  await tab.field('Actor').click();
  await tab.page.getByRole('option', { name: 'Mira Novak' }).waitFor();
  await inspect(tab, 'audit');

  await tab.page.setViewportSize(NARROW);
  await tab.press('Menu');
  await inspect(tab, 'menu');
  await tab.page.setViewportSize(NARROW);
  await tab.follow('Users');
  await tab.seesHeading('Users');
  expect(await tab.button('Sign out').count()).toBe(0);
});
