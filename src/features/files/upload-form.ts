import type { IncomingMessage } from 'node:http';
import { finished, PassThrough, Writable } from 'node:stream';
import { Busboy, type BusboyHeaders } from '@fastify/busboy';
import { badInput, messageOf, overLimit } from '../../platform/errors.js';
import { excerpt } from '../../platform/input/text.js';
import { takeTurn } from '../../platform/turns.js';

/** The file is bounded as it is stored. Other parts are held in memory, and ignored. */
const LIMITS = { fieldSize: 1024, parts: 20 };
/** The longest path of any common system. */
const LONGEST_NAME = 4096;

export interface Upload {
  name: string;
  /** Ends only once the whole request has proved to be one well-formed file. */
  content: AsyncIterable<Buffer>;
}

const BEFORE_A_BOUNDARY = '\r\n--';
const BYTES_OF_A_SLICE = 1024;

/** The parser goes through all that it is given, even after it has failed, and one chunk can hold 13,000 parts. */
function inSlices(form: Writable, hasFailed: () => boolean): Writable {
  return new Writable({
    write(chunk: Buffer, _encoding, done): void {
      const mayHaveParts = chunk.includes(BEFORE_A_BOUNDARY);
      const length = mayHaveParts ? BYTES_OF_A_SLICE : chunk.length;
      const writeFrom = (from: number): void => {
        if (from >= chunk.length || hasFailed()) return done();
        form.write(chunk.subarray(from, from + length), () => writeFrom(from + length));
      };
      if (!mayHaveParts) return writeFrom(0);
      takeTurn()
        .then(() => writeFrom(0))
        .catch(done);
    },
    final: (done) => void form.end(done),
  });
}

function notOneFile(): Error {
  return badInput({ file: 'Send multipart/form-data with one file, in the part "file".' });
}

function malformed(error: unknown): Error {
  return badInput({ file: `The upload is incomplete or malformed: ${excerpt(messageOf(error))}.` });
}

/** Resolves as soon as the file begins. */
export function readUpload(request: IncomingMessage): Promise<Upload> {
  return new Promise((resolve, reject) => {
    if (!/^multipart\/form-data/i.test(request.headers['content-type'] ?? '')) return reject(notOneFile());
    const content = new PassThrough().on('error', reject);
    const fail = (error: unknown): void => {
      if (!error) return;
      request.unpipe();
      content.destroy(malformed(error));
    };
    let hasFile = false;
    try {
      const form = new Busboy({ headers: request.headers as BusboyHeaders, limits: LIMITS });
      form.on('file', (part, file, name: string | undefined) => {
        file.on('error', fail);
        if (hasFile || part !== 'file') return void content.destroy(notOneFile());
        if (name && name.length > LONGEST_NAME)
          return void content.destroy(
            overLimit('fileName', `A file's name may have at most ${LONGEST_NAME} characters.`),
          );
        hasFile = true;
        file.pipe(content, { end: false });
        // Browsers write a quotation mark so, and escape nothing else that a name may keep.
        resolve({ name: name?.replaceAll('%22', '"') ?? '', content });
      });
      form.on('partsLimit', () => fail(`it has more than ${LIMITS.parts} parts`));
      form.on('finish', () => void (hasFile ? content.end() : content.destroy(notOneFile())));
      form.on('error', fail);
      finished(request, fail);
      request.pipe(inSlices(form, () => content.destroyed).on('error', fail));
    } catch (error) {
      fail(error);
    }
  });
}
