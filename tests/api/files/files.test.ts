import { createHash, randomBytes, randomUUID } from 'node:crypto';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, describe, expect, onTestFinished, test } from 'vitest';
import { PASSWORD, tally } from '../../support/client.js';
import { eventually } from '../../support/programs.js';
import { startS3 } from '../../support/s3.js';
import { sharedServer, startServer } from '../../support/server.js';
import { beginUpload, FORM_END, FORM_TYPE, partHead, post, upload } from '../../support/uploads.js';

const MIB = 1024 * 1024;
const PNG = Buffer.from(
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==',
  'base64',
);
const DELETE = 'mutation ($id: ID!) { deleteFile(id: $id) }';
const FILES = `query ($ownerId: ID, $after: String) {
  files(ownerId: $ownerId, first: 2, after: $after) { nodes { name } totalCount pageInfo { endCursor } }
}`;
const LIMITS = { DOORWARD_LIMITS_UPLOAD: '6MiB', DOORWARD_LIMITS_QUOTA: '7MiB' };
const text = (bytes: number) => Buffer.alloc(bytes, 'a');

const s3 = await startS3();
afterAll(() => s3.close());

/** A server, and a look at what it has stored. */
function storageOf(kind: string) {
  const server = sharedServer({ env: { ...LIMITS, ...(kind === 'S3' && s3.env) } });
  /** The size of each file or unfinished upload, by its name. */
  function sizes(): Record<string, number> {
    const folder = join(server.installation.folder, 'data', 'uploads');
    if (kind !== 'S3') {
      const names = existsSync(folder) ? readdirSync(folder) : [];
      return Object.fromEntries(names.map((name) => [name, statSync(join(folder, name)).size]));
    }
    const parts = [...s3.unfinished.values()].map(({ key, parts }) => [key, Buffer.concat(parts)] as const);
    return Object.fromEntries(
      [...s3.objects, ...parts].map(([key, content]) => [key.replace('files/', ''), content.length]),
    );
  }
  return {
    server,
    sizes,
    holder: async (...grants: string[]) =>
      server.root.newUser({ roles: ['user', await server.root.newRole(grants)] }),
    traces: async () => ({
      contents: sizes(),
      rows: await server.installation.sql('SELECT id FROM "StoredFile" ORDER BY id'),
    }),
    /** Waits until 5 MiB of an upload that is still open have been stored. */
    partStored: (before: { contents: object }) =>
      eventually(() => {
        const added = Object.entries(sizes()).find(([name]) => !(name in before.contents));
        expect(added?.[1]).toBeGreaterThanOrEqual(5 * MIB);
      }),
  };
}

describe.each(['a folder', 'S3'])('in %s', (kind) => {
  const { server, sizes, holder, traces, partStored } = storageOf(kind);

  test.each([0, 70_000, 6 * MIB])('%i bytes come back as they were sent', async (size) => {
    const [owner, content] = [await holder('files.upload'), randomBytes(size)];
    const { status, file } = await upload(owner, content, '../../x.html');
    const sha256 = createHash('sha256').update(content).digest('hex');
    expect([status, file]).toEqual([
      201,
      {
        ...{ id: expect.any(String), contentType: expect.any(String), createdAt: expect.any(String) },
        ...{ name: 'x.html', size, sha256, ownerId: owner.id },
        url: `${server.url.replace('127.0.0.1', 'localhost')}/files/${file.id}`,
      },
    ]);
    expect(sizes()[file.id]).toBe(size);
    const download = await owner.fetch(`/files/${file.id}`);
    expect(content.equals(Buffer.from(await download.arrayBuffer()))).toBe(true);
  });

  test('so does a file that is full of what nearly is the boundary', async () => {
    const [owner, content] = [await holder('files.upload'), '\r\n--edg\r\n--\r\n-'.repeat(30_000)];
    const { file } = await post(owner, partHead() + content + FORM_END, { 'content-type': FORM_TYPE });
    expect(await (await owner.fetch(`/files/${file.id}`)).text()).toBe(content);
  });

  test('a file one byte over the limit is refused, and leaves nothing', async () => {
    const [owner, before] = [await holder('files.upload'), await traces()];
    expect(await upload(owner, text(6 * MIB + 1))).toMatchObject({
      status: 413,
      error: { code: 'LIMIT_EXCEEDED', limit: 'upload' },
    });
    expect(await traces()).toEqual(before);
  });

  test('uploads at the same time cannot pass the quota together, and deleting makes room', async () => {
    const [owner, before] = [await holder('files.upload'), await traces()];
    const results = await Promise.all([1, 2, 3].map(() => upload(owner, text(3 * MIB))));
    expect(tally(results.map(({ error }) => error?.limit ?? 'stored'))).toEqual({ stored: 2, quota: 1 });
    expect((await upload(owner, text(MIB + 1))).error.limit).toBe('quota');
    for (const { file } of results.filter(({ error }) => !error)) await owner.ok(DELETE, { id: file.id });
    expect(await traces()).toEqual(before);
    expect((await upload(owner, text(MIB + 1))).status).toBe(201);
  });

  test('an upload is stored as it arrives, and removed when its client hangs up', async () => {
    const [owner, before] = [await holder('files.upload'), await traces()];
    const sending = beginUpload(owner, text(5.5 * MIB));
    await partStored(before);
    expect((await owner.ok(FILES)).totalCount).toBe(0);
    sending.hangUp();
    await eventually(async () => expect(await traces()).toEqual(before));
    expect(server.output()).not.toContain('Unexpected error');
  });

  test('a broken form is refused by name, and leaves nothing', async () => {
    const [owner, before] = [await holder('files.upload'), await traces()];
    const field = '--edge\r\nContent-Disposition: form-data; name="a"\r\n\r\nb\r\n';
    const bodies = {
      'cut short': [partHead() + 'a'.repeat(200_000)],
      'cut in its headers': [partHead().slice(0, 30)],
      'cut in a later part': [`${partHead()}one\r\n${field}`],
      'another part': [`${partHead('avatar')}one${FORM_END}`],
      'two files': [`${partHead()}one\r\n${partHead()}two${FORM_END}`],
      'no file': [`${field}--edge--\r\n`],
      'too many parts': [`${partHead()}one\r\n${field.repeat(30)}--edge--\r\n`],
      'nothing but boundaries': ['\r\n--edge'.repeat(30_000)],
      empty: [''],
      'no boundary': [`${partHead()}one${FORM_END}`, 'multipart/form-data'],
      JSON: ['{', 'application/json'],
    };
    for (const [name, [body, type = FORM_TYPE]] of Object.entries(bodies)) {
      expect(await post(owner, body, { 'content-type': type }), name).toMatchObject({
        status: 400,
        error: { code: 'BAD_USER_INPUT', fields: { file: expect.any(String) } },
      });
    }
    expect(await traces()).toEqual(before);
  });

  test("a deleted user's files go too, even one that is still arriving", async () => {
    const [owner, empty] = [await holder('files.upload'), await traces()];
    const { file } = await upload(owner, 'mine');
    const before = await traces();
    const sending = beginUpload(owner, text(5.5 * MIB));
    await partStored(before);
    await server.root.ok('mutation ($id: ID!) { deleteUser(id: $id) }', { id: owner.id });
    expect(await sending.finish()).toBe(401);
    expect(await traces()).toEqual(empty);
    expect((await server.root.fetch(`/files/${file.id}`)).status).toBe(404);
  });

  if (kind !== 'S3') return;

  test('an outage is UNAVAILABLE, and what it left is removed afterwards', async () => {
    onTestFinished(() => void (s3.isDown = false));
    const [owner, empty] = [await holder('files.upload'), await traces()];
    const { file } = await upload(owner, 'mine');
    const before = await traces();
    const sending = beginUpload(owner, text(5.5 * MIB));
    await partStored(before);
    s3.isDown = true;
    const download = owner.fetch(`/files/${file.id}`);
    expect([await sending.finish(), (await download).status]).toEqual([503, 503]);
    expect(await owner.ok(DELETE, { id: file.id })).toBe(true);
    expect(s3.unfinished.size).toBe(1);
    s3.isDown = false;
    await server.jobs.files.run();
    expect(await traces()).toEqual(empty);
  });

  test('slow downloads hold up no upload, and free their connections when their clients leave', async () => {
    onTestFinished(() => void (s3.stallsDownloads = false));
    const [owner, leaving] = [await holder('files.upload'), new AbortController()];
    const { file } = await upload(owner, 'mine');
    s3.stallsDownloads = true;
    const downloads = await Promise.all(
      Array.from({ length: 55 }, () => owner.fetch(`/files/${file.id}`, { signal: leaving.signal })),
    );
    expect((await upload(owner, 'more')).status).toBe(201);
    expect([tally(downloads.map(({ statusText }) => statusText)), s3.stalledDownloads]).toEqual([
      { OK: 55 },
      55,
    ]);
    leaving.abort();
    await eventually(() => expect(s3.stalledDownloads).toBe(0), 20_000);
  });
});

describe('wherever files are kept', () => {
  const { server, holder } = storageOf('a folder');

  test('uploading needs files.upload', async () => {
    expect((await upload(server.anonymous, 'a')).status).toBe(401);
    expect(await upload(await server.root.newUser(), 'a')).toMatchObject({
      status: 403,
      error: { permission: 'files.upload' },
    });
  });

  test('an upload by cookie needs an allowed origin', async () => {
    const browser = server.anonymous.with({ cookie: `doorward_access=${server.root.token}` });
    expect((await upload(browser, 'a')).status).toBe(403);
    expect((await upload(browser.with({ origin: 'https://other.example' }), 'a')).status).toBe(403);
    const { file } = await upload(browser.with({ origin: server.url }), 'a');
    expect(await (await browser.fetch(`/files/${file.id}`)).text()).toBe('a');
  });

  test('a file is for its owner, and for holders of files.read or files.delete', async () => {
    const [owner, reader, remover] = await Promise.all(
      ['files.upload', 'files.read', 'files.delete'].map((grant) => holder(grant)),
    );
    const { id } = (await upload(owner, 'mine')).file;
    const callers = [owner, reader, remover, server.anonymous];
    const downloads = await Promise.all(callers.map((caller) => caller.fetch(`/files/${id}`)));
    expect(downloads.map(({ status }) => status)).toEqual([200, 200, 403, 401]);
    const lists = await Promise.all(callers.map((caller) => caller.outcome(FILES, { ownerId: owner.id })));
    expect(lists).toEqual(['OK', 'OK', 'FORBIDDEN', 'UNAUTHORIZED']);
    expect(await reader.error(DELETE, { id })).toMatchObject({ permission: 'files.delete' });
    expect(await remover.ok(DELETE, { id })).toBe(true);
    expect(await owner.outcome(DELETE, { id })).toBe('NOT_FOUND');
    for (const gone of [id, randomUUID(), 'x%00', '..%2Fdoorward.db'])
      expect((await owner.fetch(`/files/${gone}`)).status).toBe(404);

    const { nodes } = await server.root.ok(
      'query ($id: String) { auditLogs(filter: { resourceId: $id }) { nodes { actionType actor { id } metadata } } }',
      { id },
    );
    expect(nodes).toEqual([
      { actionType: 'file.delete', actor: { id: remover.id }, metadata: { ownerId: owner.id } },
      {
        actionType: 'file.upload',
        actor: { id: owner.id },
        metadata: { size: 4, contentType: 'text/plain' },
      },
    ]);
  });

  test("files lists the caller's, newest first, a page at a time", async () => {
    const owner = await holder('files.upload');
    for (const name of ['a', 'b', 'c']) await upload(owner, name, name);
    const first = await owner.ok(FILES);
    expect(first).toMatchObject({ nodes: [{ name: 'c' }, { name: 'b' }], totalCount: 3 });
    expect((await owner.ok(FILES, { after: first.pageInfo.endCursor })).nodes).toEqual([{ name: 'a' }]);
  });

  test('deleting an own account deletes its files', async () => {
    const owner = await holder('files.upload');
    const { id } = (await upload(owner, 'mine')).file;
    await owner.ok('mutation ($password: String!) { deleteAccount(password: $password) }', {
      password: PASSWORD,
    });
    expect(readdirSync(join(server.installation.folder, 'data', 'uploads'))).not.toContain(id);
  });

  test.each([
    ['image/png', PNG],
    ['application/pdf', '%PDF-1.7\n'],
    ['text/plain', 'BMW,Audi\r\n1,2\r\n'],
    ['text/plain', Buffer.from('\ufeffname\tJörg', 'utf16le')],
    ['text/plain', Buffer.from('name;J\xf6rg \x80 5', 'latin1')],
    ['text/html', '\ufeff <!DOCTYPE html><script>alert(1)</script>'],
    ['image/svg+xml', '<?xml version="1.0"?><svg xmlns="http://www.w3.org/2000/svg"><script/></svg>'],
    ['application/octet-stream', Buffer.from([7, 0, 9, 200])],
  ])('%s is read from the content, and served so that it cannot run (%#)', async (type, content) => {
    const { file } = await upload(server.root, content, 'photo.jpg', 'image/jpeg');
    expect(file.contentType).toBe(type);
    expect(Object.fromEntries((await server.root.fetch(`/files/${file.id}`)).headers)).toMatchObject({
      'content-type': type,
      'content-disposition': 'attachment; filename="photo.jpg"',
      'content-security-policy': "default-src 'none'; sandbox",
      'x-content-type-options': 'nosniff',
      'cache-control': 'no-store',
    });
  });

  test.each([
    ['報告書 2026.pdf'],
    ['تقرير.txt'],
    ['Jörg’s 100% 🎉.txt'],
    ['a "b"; c.txt'],
    ['..', 'file'],
    [`${'密'.repeat(300)}.txt`, `${'密'.repeat(251)}.txt`],
  ])('the name is kept for the download (%#)', async (given, name = given) => {
    const { file } = await upload(server.root, 'a', given);
    const header = (await server.root.fetch(`/files/${file.id}`)).headers.get('content-disposition');
    const encoded = /filename\*=UTF-8''(.+)/.exec(header)?.[1];
    const offered = encoded ? decodeURIComponent(encoded) : JSON.parse(header.split('filename=')[1]);
    expect([file.name, offered]).toEqual([name, name]);
  });
});

test('only the allowed types are taken, whatever the upload claims', async () => {
  const server = await startServer({ settings: { files: { allowedTypes: ['image/png', 'audio/*'] } } });
  const root = await server.signinRoot();
  const { file } = await upload(root, PNG, 'a.exe');
  const { status, error } = await upload(root, `<html>${text(MIB)}`, 'a.png', 'image/png');
  expect([status, error.fields]).toEqual([
    400,
    { file: 'Its content is text/html, and only image/png, audio/* may be uploaded.' },
  ]);
  expect(readdirSync(join(server.installation.folder, 'data', 'uploads'))).toEqual([file.id]);
});
