// Formats for addresses. Each expression here can match a text in one way only, so none backtracks far.
import { isIP, isIPv6 } from 'node:net';

/** The IP version of an address whose numbers may have leading zeros, or 0. */
function looseIpVersion(text: string): number {
  const trimmed = text.replace(/(?<![\da-f])0+(?=[\da-f])/gi, '');
  return trimmed.includes('%') ? 0 : isIP(trimmed);
}

export const isIpv4 = (text: string): boolean => text.includes('.') && looseIpVersion(text) !== 0;
export const isIpv6 = (text: string): boolean => !text.includes('%') && isIPv6(text);

export function isCidr(text: string): boolean {
  const [, address = '', length] = /^([^/]+)\/(\d+)$/.exec(text) ?? [];
  const version = looseIpVersion(address);
  return version !== 0 && Number(length) <= (version === 4 ? 32 : 128);
}

const MAC = /^(?:[\da-f]{2}([:-])[\da-f]{2}(?:\1[\da-f]{2})+|[\da-f]{4}(?:\.[\da-f]{4})+|[\da-f]+)$/i;

export function isMac(text: string): boolean {
  return text.length < 60 && MAC.test(text) && [12, 16, 40].includes(text.replace(/[:.-]/g, '').length);
}

// Kubernetes lets a name without dots have a hyphen only as its second character.
const LONE_LABEL = /^[\d\p{S}\p{L}]-?[\d\p{S}\p{L}]*$/u;
const INNER_LABEL = /^(?!-)[-\d\p{S}\p{L}]+(?<!-)$/u;
const TOP_LABEL = /^\p{L}{2,}$/u;

export function isHostname(text: string): boolean {
  if (Buffer.byteLength(text) > 255) return false;
  const labels = text.split('.');
  const last = labels.length === 1 ? LONE_LABEL : TOP_LABEL;
  return labels.every(
    (label, index) =>
      Buffer.byteLength(label) <= 63 && (index < labels.length - 1 ? INNER_LABEL : last).test(label),
  );
}

const BAD_ESCAPE = /%(?![\da-f]{2})/i;

function isAuthority(text: string, scheme: string): boolean {
  const at = text.lastIndexOf('@');
  const [user, host] = [text.slice(0, Math.max(at, 0)), text.slice(at + 1)];
  if (/[^-\w.:~!$&'()*+,;=%@]/.test(user) || BAD_ESCAPE.test(text)) return false;
  const literal = /^\[([^\]%]*)(?:%25[^\]]+)?\](?::\d*)?$/.exec(host);
  if (literal) return isIpv6(literal[1] ?? '');
  const colon = /^https?$/i.test(scheme) ? host.indexOf(':') : host.lastIndexOf(':');
  if (colon >= 0 && /\D/.test(host.slice(colon + 1))) return false;
  return !/[ #[\\^`{|}]|%(?!25)[0-7]/.test(host);
}

/** What an HTTP request may ask for: an absolute URI, an absolute path or `*`. */
export function isUri(text: string): boolean {
  if (text === '*') return true;
  if (/[^ -~\x80-\uffff]/.test(text)) return false;
  const [, scheme, rest = ''] = /^(?:([a-z][-+.a-z\d]*):)?([^?]*)/i.exec(text) ?? [];
  if (!rest.startsWith('/')) return scheme !== undefined;
  if (scheme === undefined || !rest.startsWith('//')) return !BAD_ESCAPE.test(rest);
  const [authority = ''] = rest.slice(2).split('/', 1);
  return isAuthority(authority, scheme) && !BAD_ESCAPE.test(rest);
}

// RFC 5322's grammar, with text beyond ASCII allowed.
const LETTER = String.raw`[-\w!#$%&'*+/=?^\x60{|}~\x80-\uffff]`;
const DOT_ATOM = String.raw`${LETTER}+(?:\.${LETTER}+)*`;
const QUOTED = String.raw`"(?:[^"\\\r\n]|\\.)*"`;
const COMMENT = String.raw`\([^()]*\)`;
const SPACE = String.raw`[ \t]*`;
const PHRASE = String.raw`(?:${LETTER}|${QUOTED}|\.)(?:${LETTER}|${QUOTED}|${COMMENT}|[. \t])*`;
const ADDRESS = String.raw`(?!"")(?:${DOT_ATOM}|${QUOTED})@${SPACE}(?:${DOT_ATOM}|\[([\d.:a-fA-F]+)\])`;
const MAILBOX = `${SPACE}(?:${ADDRESS}|(?:${PHRASE})?<${ADDRESS}>)${SPACE}`;
const EMAIL = new RegExp(`^(?:${MAILBOX}|${SPACE}${PHRASE}:${MAILBOX};${SPACE})(?:${COMMENT}${SPACE})*$`);

/** One mailbox, with or without a name. */
export function isEmail(text: string): boolean {
  const match = EMAIL.exec(text);
  return match !== null && match.slice(1).every((literal) => !literal || isIP(literal) !== 0);
}
