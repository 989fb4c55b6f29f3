import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';

const BUCKET = 'uploads';
const SMALLEST_PART = 5 * 1024 * 1024;

const xml = (tag: string, content: string) => `<${tag}>${content}</${tag}>`;

/** As much of S3 as Doorward uses, on loopback. */
export async function startS3() {
  const objects = new Map<string, Buffer>();
  const unfinished = new Map<string, { key: string; parts: Buffer[] }>();

  function answer({ method, url }: IncomingMessage, body: Buffer, response: ServerResponse) {
    const { pathname, searchParams: query } = new URL(url, 'http://127.0.0.1');
    const key = pathname.slice(`/${BUCKET}/`.length);
    const upload = unfinished.get(query.get('uploadId'));
    const refuse = (status: number, code: string) =>
      response.writeHead(status).end(xml('Error', xml('Code', code)));
    response.setHeader('etag', `"${randomUUID()}"`);

    if (s3.isDown) return refuse(503, 'SlowDown');
    if (!pathname.startsWith(`/${BUCKET}`)) return refuse(404, 'NoSuchBucket');
    if (query.has('uploadId') && !upload) return refuse(404, 'NoSuchUpload');
    switch (method + (query.has('uploads') ? ' uploads' : upload ? ' parts' : '')) {
      case 'GET uploads': {
        const found = [...unfinished].filter(([, each]) => each.key.startsWith(query.get('prefix')));
        const entries = found.map(([id, each]) => xml('Upload', xml('Key', each.key) + xml('UploadId', id)));
        return response.end(xml('ListMultipartUploadsResult', entries.join('')));
      }
      case 'POST uploads': {
        const id = randomUUID();
        unfinished.set(id, { key, parts: [] });
        return response.end(xml('InitiateMultipartUploadResult', xml('UploadId', id)));
      }
      case 'PUT parts':
        upload.parts[Number(query.get('partNumber')) - 1] = body;
        return response.end();
      case 'POST parts':
        if (upload.parts.slice(0, -1).some((part) => part.length < SMALLEST_PART))
          return refuse(400, 'EntityTooSmall');
        objects.set(key, Buffer.concat(upload.parts));
        unfinished.delete(query.get('uploadId'));
        return response.end(xml('CompleteMultipartUploadResult', xml('Key', key)));
      case 'DELETE parts':
        unfinished.delete(query.get('uploadId'));
        return response.writeHead(204).end();
      case 'PUT':
        objects.set(key, body);
        return response.end();
      case 'GET':
        if (!objects.has(key)) return refuse(404, 'NoSuchKey');
        if (!s3.stallsDownloads) return response.end(objects.get(key));
        s3.stalledDownloads++;
        return response.on('close', () => s3.stalledDownloads--).write(objects.get(key).subarray(0, 1));
      case 'DELETE':
        objects.delete(key);
        return response.writeHead(204).end();
      default:
        return refuse(501, 'NotImplemented');
    }
  }

  const server = createServer((request, response) => {
    buffer(request).then(
      (body) => answer(request, body, response),
      () => response.destroy(),
    );
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');

  const s3 = {
    objects,
    unfinished,
    isDown: false,
    /** Sends one byte of each download, and no more. */
    stallsDownloads: false,
    stalledDownloads: 0,
    env: {
      DOORWARD_FILES_STORAGE: 's3',
      DOORWARD_S3_ENDPOINT: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
      DOORWARD_S3_BUCKET: BUCKET,
      DOORWARD_S3_PREFIX: 'files/',
      // With all three given, the SDK asks no other source for them.
      DOORWARD_S3_REGION: 'us-east-1',
      DOORWARD_S3_ACCESS_KEY_ID: 'test-key',
      DOORWARD_S3_SECRET_ACCESS_KEY: 'test-secret',
    },
    close() {
      server.closeAllConnections();
      server.close();
    },
  };
  return s3;
}
