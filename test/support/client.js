import { once } from 'node:events';
import { connect } from 'node:http2';
import { json, text } from 'node:stream/consumers';
import { parse } from 'yaml';

/** The address and credentials in the text of a kubeconfig. */
export function readKubeconfig(kubeconfig) {
  const { clusters, users } = parse(kubeconfig);
  const { cluster } = clusters[0];
  return {
    url: cluster.server,
    ca: Buffer.from(cluster['certificate-authority-data'], 'base64').toString(),
    servername: cluster['tls-server-name'],
    token: users[0].user.token,
  };
}

/** An administrator's client, on one HTTP/2 connection. */
export function connectClient(kubeconfig) {
  const { url, ca, servername, token } = readKubeconfig(kubeconfig);
  const session = connect(url, { ca, servername, maxSessionMemory: 1024 });
  // A broken connection fails each request that is on it.
  session.on('error', () => {});

  /** Resolves when the headers arrive, and leaves the body in `stream`. */
  async function open(method, path, body, headers) {
    const stream = session.request(
      {
        ':method': method,
        ':path': path,
        authorization: `Bearer ${token}`,
        ...(body !== undefined && { 'content-type': 'application/json' }),
        ...headers,
      },
      { endStream: body === undefined },
    );
    if (body !== undefined)
      stream.end(typeof body === 'string' || Buffer.isBuffer(body) ? body : JSON.stringify(body));
    stream.on('close', () => stream.emit('response', undefined));
    const [answer] = await once(stream, 'response');
    if (!answer) throw new Error(`${method} ${path} got no answer`);
    return { status: answer[':status'], headers: answer, stream };
  }

  /** Gives `{ status, headers, body }`, with the body parsed if it is JSON. */
  async function request(...args) {
    const { stream, ...answer } = await open(...args);
    const read = answer.headers['content-type']?.startsWith('application/json') ? json : text;
    return { ...answer, body: await read(stream) };
  }

  return {
    open,
    request,
    get: (path, headers) => request('GET', path, undefined, headers),
    post: (path, body, headers) => request('POST', path, body, headers),
    close: () => session.destroy(),
  };
}
