// How a Pod resolves names, and what it is called itself.
import { field, type FieldError } from 'kindsmith/hooks';
import type { PodSpec } from '../../../generated/definitions/io.k8s.api.core.v1/types.js';
import { dnsLabel, dnsSubdomain } from '../../../runtime/meta/names.js';
import { checkIp } from '../../common/addresses.js';
import { checkEach, checkOneOf, checkText } from '../../common/checks.js';
import { errorIf } from './rules.js';

const POLICIES = ['ClusterFirstWithHostNet', 'ClusterFirst', 'Default', 'None'];
const MAX_NAMESERVERS = 3;
const MAX_SEARCHES = 32;
const MAX_SEARCH_LIST_BYTES = 2048;
const MAX_DOMAIN_BYTES = 253;
const MAX_HOSTNAME_BYTES = 64;
const DOMAIN_FORM =
  "a lowercase RFC 1123 subdomain must consist of lower case alphanumeric characters, '_', '-' or '.', and must start and end with an alphanumeric character (e.g. 'example.com', regex used for validation is '_?[a-z0-9]([-_a-z0-9]*[a-z0-9])?(\\._?[a-z0-9]([-_a-z0-9]*[a-z0-9])?)*')";

/** Looser than a subdomain: it may end in a dot, and have underscores. */
function searchDomain(text: string): string[] {
  if (text === '.') return [];
  const domain = text.replace(/\.$/, '');
  const complaints =
    Buffer.byteLength(domain) > MAX_DOMAIN_BYTES
      ? [`must be no more than ${MAX_DOMAIN_BYTES} characters`]
      : [];
  const isLabel = (label: string) => /^_?[a-z\d][-_a-z\d]*$/.test(label) && !/[-_]$/.test(label);
  return domain.split('.').every(isLabel) ? complaints : [...complaints, DOMAIN_FORM];
}

function validateDnsConfig({ dnsPolicy, dnsConfig }: PodSpec, path: string): FieldError[] {
  if (!dnsConfig)
    return errorIf(dnsPolicy === 'None', () =>
      field.required(path, 'must provide `dnsConfig` when `dnsPolicy` is None'),
    );
  const { nameservers = [], searches = [], options } = dnsConfig;
  const [serversAt, searchesAt] = [`${path}.nameservers`, `${path}.searches`];
  if (dnsPolicy === 'None' && nameservers.length === 0)
    return [field.required(serversAt, 'must provide at least one DNS nameserver when `dnsPolicy` is None')];
  return [
    ...errorIf(nameservers.length > MAX_NAMESERVERS, () =>
      field.invalid(serversAt, nameservers, `must not have more than ${MAX_NAMESERVERS} nameservers`),
    ),
    ...checkEach(serversAt, nameservers, (address, at) => checkIp(at, address)),
    ...errorIf(searches.length > MAX_SEARCHES, () =>
      field.invalid(searchesAt, searches, `must not have more than ${MAX_SEARCHES} search paths`),
    ),
    ...errorIf(Buffer.byteLength(searches.join(' ')) > MAX_SEARCH_LIST_BYTES, () =>
      field.invalid(
        searchesAt,
        searches,
        `must not have more than ${MAX_SEARCH_LIST_BYTES} characters (including spaces) in the search list`,
      ),
    ),
    ...checkEach(searchesAt, searches, (domain, at) => checkText(at, domain, searchDomain)),
    ...checkEach(`${path}.options`, options, ({ name }, at) =>
      errorIf(!name, () => field.required(at, 'must not be empty')),
    ),
  ];
}

function validateOverride(
  { hostnameOverride: name, setHostnameAsFQDN, hostNetwork }: PodSpec,
  path: string,
): FieldError[] {
  if (name === undefined) return [];
  return [
    ...errorIf(setHostnameAsFQDN, () =>
      field.forbidden(path, 'may not be specified when setHostnameAsFQDN is true'),
    ),
    ...errorIf(hostNetwork, () => field.forbidden(path, 'may not be specified when hostNetwork is true')),
    ...errorIf(Buffer.byteLength(name) > MAX_HOSTNAME_BYTES, () => field.tooLong(path, MAX_HOSTNAME_BYTES)),
    ...checkText(path, name, dnsSubdomain),
  ];
}

export function validateDns(spec: PodSpec, path: string): FieldError[] {
  return [
    ...checkOneOf(`${path}.dnsPolicy`, spec.dnsPolicy, POLICIES),
    ...validateDnsConfig(spec, `${path}.dnsConfig`),
    ...validateOverride(spec, `${path}.hostnameOverride`),
    ...checkText(`${path}.hostname`, spec.hostname, dnsLabel),
    ...checkText(`${path}.subdomain`, spec.subdomain, dnsLabel),
    ...checkEach(`${path}.hostAliases`, spec.hostAliases, ({ ip, hostnames }, at) => [
      ...checkIp(`${at}.ip`, ip),
      ...checkEach(`${at}.hostnames`, hostnames, (name, place) => checkText(place, name, dnsSubdomain)),
    ]),
  ];
}
