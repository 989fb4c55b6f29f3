import multipart from '@fastify/multipart';
import contentDisposition from 'content-disposition';
import type { FastifyInstance, FastifyRequest } from 'fastify';
import { badInput, isDoorwardError, messageOf } from '../errors.js';
import type { Files } from '../files/files.js';
import type { Guard } from './guard.js';

/** The file is bounded as it is stored. Other parts are held in memory, and ignored. */
const LIMITS = { fileSize: Infinity, fieldSize: 1024, parts: 20 };

function malformed(error: unknown): Error {
  return isDoorwardError(error)
    ? error
    : badInput({ file: `The upload is incomplete or malformed: ${messageOf(error)}.` });
}

/** Ends only once the whole request has proved to be one well-formed file. */
async function readUpload(
  request: FastifyRequest,
): Promise<{ name: string; content: AsyncIterable<Buffer> }> {
  const missing = (): Error =>
    badInput({ file: 'Send multipart/form-data with one file, in the part "file".' });
  if (!request.isMultipart()) throw missing();
  const parts = request.files({ limits: LIMITS });
  const first = await parts.next().catch((error: unknown) => Promise.reject(malformed(error)));
  if (first.done || first.value.fieldname !== 'file') throw missing();
  const { file, filename } = first.value;

  async function* content(): AsyncGenerator<Buffer> {
    try {
      yield* file as AsyncIterable<Buffer>;
      if (!(await parts.next()).done) throw missing();
    } catch (error) {
      throw malformed(error);
    }
  }
  return { name: filename ?? '', content: content() };
}

export async function fileRoutes(app: FastifyInstance, files: Files, guard: Guard): Promise<void> {
  if (!app.hasRequestDecorator('isMultipart')) await app.register(multipart);

  app.post('/files', { onRequest: guard.hook(['files.upload']) }, async (request, reply) => {
    try {
      const { name, content } = await readUpload(request);
      const file = await files.upload(guard.actorOf(request), name, content);
      return await reply.code(201).header('location', file.url).send(file);
    } catch (error) {
      // The rest is read and dropped: a client that is still sending would miss the answer if we hung up.
      request.raw.unpipe().resume();
      throw error;
    }
  });

  app.get<{ Params: { id: string } }>('/files/:id', { onRequest: guard.hook([]) }, async (request, reply) => {
    const { file, content } = await files.download(guard.actorOf(request), request.params.id);
    const fallback = file.name.replace(/[^\x20-\x7e]|%/gu, '_');
    return reply
      .headers({
        'content-type': file.contentType,
        'content-length': file.size,
        'content-disposition': contentDisposition(file.name, { fallback }),
        'content-security-policy': "default-src 'none'; sandbox",
      })
      .send(content);
  });
}
