import { once } from 'node:events';
import { simpleParser } from 'mailparser';
import { SMTPServer } from 'smtp-server';

/** A real SMTP server on loopback. Set `refusal` to have it answer recipients with that code. `options` are SMTPServer's. */
export async function startSmtp(port = 0, { host = '127.0.0.1', ...options } = {}) {
  const inbox = { received: [], refusal: null as number | null };
  const server = new SMTPServer({
    authOptional: true,
    disabledCommands: ['STARTTLS'],
    disableReverseLookup: true,
    closeTimeout: 100,
    onRcptTo(_address, _session, done) {
      done(inbox.refusal ? Object.assign(new Error('Not this one'), { responseCode: inbox.refusal }) : null);
    },
    async onData(stream, { envelope }, done) {
      // A client that is killed leaves half a mail.
      const mail = await simpleParser(stream).catch(done);
      if (!mail) return;
      const { subject, text, html, headers, from, messageId } = mail;
      const link = /https?:\/\/\S+/.exec(text)?.[0];
      const token = link && new URL(link).searchParams.get('token');
      inbox.received.push({
        to: envelope.rcptTo.map(({ address }) => address),
        from,
        subject,
        text,
        html,
        headers,
        messageId,
        link,
        token,
      });
      done();
    },
    ...options,
  });
  // A client that is killed resets its connection.
  server.on('error', () => {});
  await once(server.listen(port, host), 'listening');
  const bound = server.server.address().port;
  return Object.assign(inbox, {
    port: bound,
    url: `smtp://${host}:${bound}`,
    to: (address: string) => inbox.received.filter(({ to }) => to.includes(address)),
    close: () => new Promise((resolve) => server.close(resolve)),
  });
}
