import { once } from 'node:events';
import { createServer } from 'node:http2';
import { buffer } from 'node:stream/consumers';

/** A protobuf message as lists of values by field number. Those of a fixed width are left out. */
function fieldsOf(bytes) {
  const fields = {};
  let at = 0;
  function varint() {
    let value = 0;
    for (let scale = 1; ; scale *= 128) {
      value += (bytes[at] & 127) * scale;
      if (bytes[at++] < 128) return value;
    }
  }
  while (at < bytes.length) {
    const tag = varint();
    const [list, type] = [(fields[tag >> 3] ??= []), tag & 7];
    if (type === 0) list.push(varint());
    else if (type !== 2) at += type === 1 ? 8 : 4;
    else {
      const length = varint();
      list.push(bytes.subarray(at, (at += length)));
    }
  }
  return fields;
}

const inner = (message, number) => (message[number] ?? []).map(fieldsOf);

function attributeOf(pair) {
  const [value] = inner(pair, 2);
  return [String(pair[1][0]), value[1]?.[0].toString() ?? value[3]?.[0]];
}

const spanOf = (span) => ({
  trace: span[1][0].toString('hex'),
  id: span[2][0].toString('hex'),
  parent: span[4]?.[0].toString('hex'),
  name: String(span[5][0]),
  attributes: Object.fromEntries(inner(span, 9).map(attributeOf)),
  links: inner(span, 13).map((link) => link[1][0].toString('hex')),
});

/** Takes OTLP over gRPC on loopback, and answers with a gRPC status. `listen` is as for a `net.Server`. */
export async function startCollector({ status = 0, listen = { host: '127.0.0.1', port: 0 } } = {}) {
  const spans = [];
  const server = createServer(async (request, response) => {
    const resources = inner(fieldsOf((await buffer(request)).subarray(5)), 1);
    const scopes = resources.flatMap((resource) => inner(resource, 2));
    spans.push(...scopes.flatMap((scope) => inner(scope, 2)).map(spanOf));
    response.setHeader('content-type', 'application/grpc');
    response.addTrailers({ 'grpc-status': status });
    response.end(Buffer.alloc(5));
  });
  await once(server.listen(listen), 'listening');
  return { spans, port: server.address().port, close: () => server.close() };
}
