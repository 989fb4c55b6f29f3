// The ceiling: node:http, doing nothing.
import { createServer } from 'node:http';

const REPLY = '{"data":{"can":true}}';
createServer((_request, response) => {
  response.writeHead(200, { 'content-type': 'application/json', 'content-length': REPLY.length }).end(REPLY);
}).listen(Number(process.env.PORT), '127.0.0.1');
