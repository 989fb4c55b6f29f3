import { createHmac } from 'node:crypto';
import { PASSWORD, type Client } from './client.js';

export const BEGIN =
  'mutation ($password: String!) { beginTotpEnrollment(password: $password) { secret uri } }';
export const CONFIRM = 'mutation ($code: String!) { confirmTotpEnrollment(code: $code) }';

/** An authenticator app, written from RFC 6238 so that it shares no code with the server. */
export function codeAt(secret: string, time: Date) {
  const bits = [...secret]
    .map((letter) => 'ABCDEFGHIJKLMNOPQRSTUVWXYZ234567'.indexOf(letter).toString(2).padStart(5, '0'))
    .join('');
  const key = Buffer.from(bits.match(/.{8}/g).map((byte) => parseInt(byte, 2)));
  const counter = Buffer.alloc(8);
  counter.writeBigUInt64BE(BigInt(Math.floor(time.getTime() / 30_000)));
  const mac = createHmac('sha1', key).update(counter).digest();
  return String((mac.readUInt32BE(mac[19] & 15) & 0x7fffffff) % 1e6).padStart(6, '0');
}

/** Turns a user's second factor on, which spends the code of that moment. */
export async function enrol(user: Client, now: Date) {
  const { secret } = await user.ok(BEGIN, { password: PASSWORD });
  const recoveryCodes: string[] = await user.ok(CONFIRM, { code: codeAt(secret, now) });
  return { secret: secret as string, recoveryCodes };
}
