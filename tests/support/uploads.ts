import { request } from 'node:http';
import type { Client } from './client.js';

export const FORM_TYPE = 'multipart/form-data; boundary=edge';
export const FORM_END = '\r\n--edge--\r\n';
export const partHead = (name = 'file') =>
  `--edge\r\nContent-Disposition: form-data; name="${name}"; filename="notes.txt"\r\n\r\n`;

export async function post(client: Client, body: BodyInit, headers = {}) {
  const response = await client.fetch(`${client.url}/files`, { method: 'POST', body, headers });
  const reply = await response.json();
  return { status: response.status, file: reply, error: reply.errors?.[0].extensions };
}

/** Sends a file as a browser does. */
export function upload(client: Client, content: BlobPart, name = 'notes.txt', type = '') {
  const form = new FormData();
  form.append('file', new Blob([content], { type }), name);
  return post(client, form);
}

/** Sends the start of a file, and leaves the request open. */
export function beginUpload(client: Client, start: Buffer) {
  const headers = { authorization: `Bearer ${client.token}`, 'content-type': FORM_TYPE };
  const sending = request(`${client.url}/files`, { method: 'POST', headers, agent: false });
  const status = new Promise((resolve) => {
    sending.on('response', (response) => resolve(response.resume().statusCode)).on('error', resolve);
  });
  sending.write(partHead());
  sending.write(start);
  return { finish: () => (sending.end(FORM_END), status), hangUp: () => sending.destroy() };
}
