// Each check returns Kubernetes' complaints about a name, and none if it is fine.
import type { NameFormat } from '../model/model.js';

const MAX_LABEL = 63;
const MAX_SUBDOMAIN = 253;

const LABEL_PATTERN = '[a-z0-9]([-a-z0-9]*[a-z0-9])?';
const KEY_PATTERN = '([A-Za-z0-9][-A-Za-z0-9_.]*)?[A-Za-z0-9]';
const ENDS = 'must start and end with an alphanumeric character';
const KEY_CHARACTERS = `consist of alphanumeric characters, '-', '_' or '.', and ${ENDS}`;

function explain(rule: string, pattern: string, ...examples: string[]): string {
  const shown = examples.map((example) => `'${example}', `).join(' or ');
  return `${rule} (e.g. ${shown}regex used for validation is '${pattern}')`;
}

const NOT_SUBDOMAIN = explain(
  `a lowercase RFC 1123 subdomain must consist of lower case alphanumeric characters, '-' or '.', and ${ENDS}`,
  `${LABEL_PATTERN}(\\.${LABEL_PATTERN})*`,
  'example.com',
);
const NOT_LABEL = explain(
  `a lowercase RFC 1123 label must consist of lower case alphanumeric characters or '-', and ${ENDS}`,
  LABEL_PATTERN,
  'my-name',
  '123-abc',
);
const NOT_1035_LABEL = explain(
  "a DNS-1035 label must consist of lower case alphanumeric characters or '-', start with an alphabetic character, and end with an alphanumeric character",
  '[a-z]([-a-z0-9]*[a-z0-9])?',
  'my-name',
  'abc-123',
);
const NOT_KEY = explain(`must ${KEY_CHARACTERS}`, KEY_PATTERN, 'MyName', 'my.name', '123-abc');
const NOT_VALUE = explain(
  `a valid label must be an empty string or ${KEY_CHARACTERS}`,
  `(${KEY_PATTERN})?`,
  'MyValue',
  'my_value',
  '12345',
);

// These accept what the patterns in the messages do, but need no stack however long the name is.
const isSubdomain = (name: string) => /^[-a-z0-9.]+$/.test(name) && !/^[-.]|[-.]$|\.[-.]|-\./.test(name);
const isLabel = (name: string) => isSubdomain(name) && !name.includes('.');
const isKey = (name: string) => /^[-\w.]+$/.test(name) && !/^[-_.]|[-_.]$/.test(name);

function checkLength(name: string, limit: number, unit: 'characters' | 'bytes'): string[] {
  return Buffer.byteLength(name) > limit ? [`must be no more than ${limit} ${unit}`] : [];
}

export function dnsSubdomain(name: string): string[] {
  const complaints = checkLength(name, MAX_SUBDOMAIN, 'characters');
  if (!isSubdomain(name)) complaints.push(NOT_SUBDOMAIN);
  return complaints;
}

export function dnsLabel(name: string): string[] {
  const complaints = checkLength(name, MAX_LABEL, 'characters');
  if (!isLabel(name)) complaints.push(isSubdomain(name) ? 'must not contain dots' : NOT_LABEL);
  return complaints;
}

export function dns1035Label(name: string): string[] {
  const complaints = checkLength(name, MAX_LABEL, 'characters');
  if (!isLabel(name) || /^\d/.test(name)) complaints.push(NOT_1035_LABEL);
  return complaints;
}

/** Any name that can stand in a URL, such as `system:node`. */
export function pathSegment(name: string): string[] {
  if (name === '.' || name === '..') return [`may not be '${name}'`];
  return ['/', '%'].filter((mark) => name.includes(mark)).map((mark) => `may not contain '${mark}'`);
}

/** The form of label keys and finalizers: `name` or `example.com/name`. */
export function qualifiedName(text: string): string[] {
  const slash = text.indexOf('/');
  const name = text.slice(slash + 1);
  if (name.includes('/')) {
    return [
      `a valid label key ${NOT_KEY} with an optional DNS subdomain prefix and '/' (e.g. 'example.com/MyName')`,
    ];
  }
  const ofName = name ? checkLength(name, MAX_LABEL, 'bytes') : ['must be non-empty'];
  if (!isKey(name)) ofName.push(NOT_KEY);
  const ofPrefix = slash < 0 ? [] : checkKeyPrefix(text.slice(0, slash));
  return [...ofPrefix.map((why) => `prefix part ${why}`), ...ofName.map((why) => `name part ${why}`)];
}

/** The form of the keys of a user's extras: `example.com/some/path`, in lower case. */
export function domainPrefixedPath(text: string): string[] {
  const [, domain, path = ''] = /^([^/]+)\/(.+)$/s.exec(text) ?? [];
  if (!domain) return ['must be a domain-prefixed path (such as "acme.io/foo")'];
  const isPath = /^[-a-z0-9/._~%!$&'()*+,;=:]+$/.test(path);
  return [...dnsSubdomain(domain), ...(isPath ? [] : ['must end in a lowercase URL path'])];
}

function checkKeyPrefix(prefix: string): string[] {
  if (!prefix) return ['must be non-empty'];
  const complaints = checkLength(prefix, MAX_SUBDOMAIN, 'bytes');
  if (!isSubdomain(prefix)) complaints.push(NOT_SUBDOMAIN);
  return complaints;
}

export function labelValue(value: string): string[] {
  const complaints = checkLength(value, MAX_LABEL, 'bytes');
  if (value && !isKey(value)) complaints.push(NOT_VALUE);
  return complaints;
}

type NameCheck = (name: string, isPrefix: boolean) => string[];

/** A prefix may end in a dash. Kubernetes then overlooks the character before the dash as well. */
function allowingPrefix(check: (name: string) => string[]): NameCheck {
  return (name, isPrefix) =>
    check(isPrefix && name.length > 1 && name.endsWith('-') ? `${name.slice(0, -2)}a` : name);
}

/** The check for each format. `isPrefix` is for `generateName`. */
export const NAME_FORMATS: Readonly<Record<NameFormat, NameCheck>> = {
  'dns-subdomain': allowingPrefix(dnsSubdomain),
  'dns-label': allowingPrefix(dnsLabel),
  'dns-1035-label': allowingPrefix(dns1035Label),
  'path-segment': pathSegment,
};
