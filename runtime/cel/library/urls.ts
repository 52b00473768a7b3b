import { unescape } from 'node:querystring';
import { isUri } from '../../schema/address-formats.js';
import { cached } from '../../values/lazy.js';
import { quote } from '../../values/quote.js';
import type { Library } from '../environment.js';
import { fail } from '../errors.js';
import type { Meter } from '../meter.js';
import { Atom, BuiltMap, List, type Value } from '../values.js';
import { scanning } from './conversions.js';

const PARTS = /^(?:([a-z][-+.a-z\d]*):)?(?:\/\/([^/?#]*))?([^?#]*)(?:\?([^#]*))?/i;
const BAD_ESCAPE = /%(?![\da-f]{2})/i;

/** Its parts are kept as they were written: JavaScript's URL would normalize them. */
class Url extends Atom {
  readonly scheme: string;
  readonly host: string;
  readonly path: string;
  readonly query: string;

  constructor(readonly identity: string) {
    super();
    const [, scheme = '', authority = '', path = '', query = ''] = PARTS.exec(identity) ?? [];
    this.scheme = scheme.toLowerCase();
    this.host = unescape(authority.slice(authority.lastIndexOf('@') + 1));
    this.path = scheme && !path.startsWith('/') ? '' : path;
    this.query = query;
  }

  get typeName() {
    return 'kubernetes.URL';
  }
}

/** Why a text is neither an absolute URL nor an absolute path. */
export function urlFault(text: string): string | undefined {
  if (isUri(text)) return undefined;
  const escape = /%(?![\da-f]{2}).{0,2}/i.exec(text)?.[0];
  const port = /:[^:\]]*$/.exec(new Url(text).host)?.[0] ?? '';
  let why = 'invalid URI for request';
  if (!text) why = 'empty url';
  else if (/[^ -~\x80-\uffff]/.test(text)) why = 'net/url: invalid control character in URL';
  else if (text.startsWith(':')) why = 'missing protocol scheme';
  else if (/\D/.test(port.slice(1))) why = `invalid port ${quote(port)} after host`;
  else if (escape) why = `invalid URL escape ${quote(escape)}`;
  return `parse ${quote(text)}: ${why}`;
}

function parseUrl(text: string): Url {
  const fault = urlFault(text);
  return fault ? fail(`URL parse error during conversion from string: ${fault}`) : new Url(text);
}

/** A path that is properly escaped stays as it is. */
function escapedPath({ path }: Url): string {
  if (/^[-\w.~!$&'()*+,;=:@[\]/%]*$/.test(path)) return path;
  const bytes = Buffer.from(unescape(path)).toString('latin1');
  return bytes.replace(
    /[^-\w.~$&+,/:;=@]/g,
    (byte) => `%${Buffer.from(byte, 'latin1').toString('hex').toUpperCase()}`,
  );
}

function queryOf({ query }: Url): Value {
  const pairs = query.split('&').filter((pair) => !pair.includes(';') && !BAD_ESCAPE.test(pair));
  const values = new Map<string, string[]>();
  for (const [key, value] of new URLSearchParams(`&${pairs.join('&')}`))
    cached(values, key, (): string[] => []).push(value);
  return new BuiltMap([...values].map(([key, all]) => [key, List.of(all)]));
}

const part = (read: (url: Url) => Value) => (url: Url, meter: Meter) => {
  meter.scan(url.identity.length);
  return read(url);
};

export const urls: Library = {
  'url(string): kubernetes.URL': scanning(parseUrl),
  'isURL(string): bool': scanning(isUri),
  '(kubernetes.URL).getScheme(): string': (url: Url) => url.scheme,
  '(kubernetes.URL).getHost(): string': (url: Url) => url.host,
  '(kubernetes.URL).getHostname(): string': part(({ host }) =>
    host.replace(/:\d*$/, '').replace(/^\[(.*)\]$/, '$1'),
  ),
  '(kubernetes.URL).getPort(): string': part(({ host }) => /:(\d*)$/.exec(host)?.[1] ?? ''),
  '(kubernetes.URL).getEscapedPath(): string': part(escapedPath),
  '(kubernetes.URL).getQuery(): map(string, list(string))': part(queryOf),
};
