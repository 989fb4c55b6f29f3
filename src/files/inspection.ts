import { createHash } from 'node:crypto';
import { badInput, type DoorwardError } from '../errors.js';

/** What file-type needs to tell its formats apart. */
const HEAD_BYTES = 4100;

function typeOfText(head: Buffer): string {
  let text: string;
  try {
    const encoding =
      head[0] === 0xff && head[1] === 0xfe
        ? 'utf-16le'
        : head[0] === 0xfe && head[1] === 0xff
          ? 'utf-16be'
          : 'utf-8';
    text = new TextDecoder(encoding, { fatal: true }).decode(head, { stream: true });
  } catch {
    return 'application/octet-stream';
  }
  if (/[^\P{Cc}\t\n\r\f]/u.test(text)) return 'application/octet-stream';
  if (!text.trimStart().startsWith('<')) return 'text/plain';
  if (/<(!doctype html|html)[\s>]/i.test(text)) return 'text/html';
  if (/<svg[\s>]/i.test(text)) return 'image/svg+xml';
  if (/<(head|body|script|iframe)[\s>]/i.test(text)) return 'text/html';
  return text.trimStart().startsWith('<?xml') ? 'application/xml' : 'text/plain';
}

async function typeOf(head: Buffer): Promise<string> {
  // Text comes first: a format with a short signature would claim some of it.
  const { fileTypeFromBuffer } = await import('file-type');
  const [asText, known] = [typeOfText(head), await fileTypeFromBuffer(head).catch(() => undefined)];
  if (asText === 'application/octet-stream') return known?.mime ?? asText;
  return known && /^(text\/|application\/(pdf|rtf|postscript)$)/.test(known.mime) ? known.mime : asText;
}

function isAllowed(type: string, patterns: readonly string[]): boolean {
  return patterns.some((pattern) =>
    ['*/*', type, type.replace(/\/.*/, '/*')].includes(pattern.toLowerCase()),
  );
}

interface Bounds {
  allowedTypes: readonly string[];
  maxBytes: number;
  tooLarge(): DoorwardError;
}

/** Learns the type, size and hash of an upload as it streams by, and stops one that is not allowed. */
export class Inspection {
  contentType = '';
  size = 0;
  private readonly hash = createHash('sha256');

  constructor(private readonly bounds: Bounds) {}

  get sha256(): string {
    return this.hash.copy().digest('hex');
  }

  async *pass(content: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
    let head = Buffer.alloc(0);
    for await (const chunk of content) {
      this.size += chunk.length;
      if (this.size > this.bounds.maxBytes) throw this.bounds.tooLarge();
      this.hash.update(chunk);
      if (this.contentType) yield chunk;
      else if ((head = Buffer.concat([head, chunk])).length >= HEAD_BYTES) yield await this.admit(head);
    }
    if (!this.contentType) yield await this.admit(head);
  }

  private async admit(head: Buffer): Promise<Buffer> {
    const { allowedTypes } = this.bounds;
    this.contentType = await typeOf(head.subarray(0, HEAD_BYTES));
    if (isAllowed(this.contentType, allowedTypes)) return head;
    throw badInput({
      file: `Its content is ${this.contentType}, and only ${allowedTypes.join(', ')} may be uploaded.`,
    });
  }
}
