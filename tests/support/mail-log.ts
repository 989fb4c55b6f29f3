import { newAddress, PASSWORD, type Client } from './client.js';
import { SIGNUP } from './operations.js';

/** Queues a verification mail, and returns its address. */
export async function signUp(client: Client, input: object = {}) {
  const values = { email: newAddress(), password: PASSWORD, ...input };
  await client.ok(SIGNUP, { input: values });
  return values.email;
}

/** The mail log of one address, newest first. */
export async function mailLog(admin: Client, recipient: string) {
  const query = `query ($recipient: String) {
    emailLogs(recipient: $recipient) { nodes { id recipient subject template provider status attempts error sentAt } }
  }`;
  return (await admin.ok(query, { recipient })).nodes;
}
