// Makes the links in a proxied answer lead back through the proxy.
import { posix } from 'node:path';
import { pipeline, Readable, type Transform } from 'node:stream';
import * as zlib from 'node:zlib';
import type { Reply } from '../http/forward.js';
import { rewriteHtml } from './proxy-html.js';

/** Where the proxied server appears. */
interface Mount {
  /** The proxy's path, escaped. */
  readonly prefix: string;
  /** The host that the client asked for. */
  readonly near: string;
  /** `HOST:PORT` of the proxied server. */
  readonly far: string;
}

type Body = Reply['body'];

const LINK = /^((?:https?:)?\/\/([^/?#]*))?(\/[^?#]*)?(.*)$/is;
/** These have no body, or only a part of one. */
const NOT_A_PAGE = [204, 206, 304];

/** Relative links, and those to other hosts, need no change. */
function relink(link: string, { prefix, near, far }: Mount): string {
  const [, origin = '', host, path, tail = ''] = LINK.exec(link) ?? [];
  const isOurs = host === undefined || [near, far, far.replace(/:(80|443)$/, '')].includes(host);
  if (!path || !isOurs) return link;
  // Either character would mean something else in an attribute.
  const below = prefix.replaceAll("'", '%27').replaceAll('&', '%26');
  const mounted = `${path}/`.startsWith(`${below}/`) ? path : below + posix.normalize(path);
  return (host === near ? origin : '') + mounted + tail;
}

/** A failure on either side reaches whoever reads the result. */
const through = (body: Body, transform: Transform): Body =>
  pipeline(Readable.from(body, { objectMode: false }), transform, () => {});

/** Servers send `deflate` both with zlib's header and without. */
async function* inflate(body: Body): AsyncGenerator<Buffer> {
  const chunks = (async function* () {
    yield* body;
  })();
  const { done, value: first } = await chunks.next();
  if (done) return;
  async function* all(head: Buffer) {
    yield head;
    yield* chunks;
  }
  const hasHeader = ((first[0] ?? 0) & 0x0f) === 8;
  yield* through(all(first), hasHeader ? zlib.createInflate() : zlib.createInflateRaw());
}

/** Gives nothing for an encoding that it cannot read. */
function rewriteEncoded(body: Body, encoding: string, rewrite: (plain: Body) => Body): Body | undefined {
  const eager = { flush: zlib.constants.Z_SYNC_FLUSH };
  if (encoding === '') return rewrite(body);
  if (encoding === 'gzip')
    return through(rewrite(through(body, zlib.createGunzip())), zlib.createGzip(eager));
  if (encoding === 'deflate') return through(rewrite(inflate(body)), zlib.createDeflate(eager));
  return undefined;
}

export function reviseReply({ status, headers: given, body }: Reply, method: string, mount: Mount): Reply {
  // Which other origins may read this server's answers is not for the proxied one to say.
  const kept = Object.entries(given).filter(([name]) => !name.startsWith('access-control-'));
  const headers: Reply['headers'] = { 'cache-control': ['no-cache, private'], ...Object.fromEntries(kept) };
  const rewrite = (link: string) => relink(link, mount);
  if (headers.location) headers.location = headers.location.map(rewrite);

  const isHtml = /^text\/html\s*(;|$)/i.test(headers['content-type']?.[0] ?? '');
  if (!isHtml || NOT_A_PAGE.includes(status)) return { status, headers, body };
  delete headers['content-length'];
  if (method === 'HEAD') return { status, headers, body };
  const encoding = headers['content-encoding']?.join().toLowerCase() ?? '';
  const page = rewriteEncoded(body, encoding, (plain) => rewriteHtml(plain, rewrite));
  return { status, headers, body: page ?? body };
}
