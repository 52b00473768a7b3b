import { field, type Cells, type Context, type FieldError, type UpdateContext } from 'kindsmith/hooks';
import type {
  HTTPIngressPath,
  IngressBackend,
  IngressRule,
  IngressServiceBackend,
} from '../../generated/definitions/io.k8s.api.networking.v1/types.js';
import type { Ingress } from '../../generated/networking.k8s.io/v1/types.js';
import { dnsLabel, dnsSubdomain } from '../../runtime/meta/names.js';
import { checkPortName, checkPortNumber } from '../common/addresses.js';
import { orNone } from '../common/cells.js';
import { checkEach, checkOneOf, checkText } from '../common/checks.js';
import { checkNotIp, entrancesOf, validateEntrances } from '../common/load-balancer.js';
import { shortList } from '../common/short-list.js';
import { validateTypedReference } from './references.js';

const CLASS_ANNOTATION = 'kubernetes.io/ingress.class';
const NOT_WILDCARD = String.raw`a wildcard DNS-1123 subdomain must start with '*.', followed by a valid DNS subdomain, which must consist of lower case alphanumeric characters, '-' or '.' and end with an alphanumeric character (e.g. '*.example.com', regex used for validation is '\*\.[a-z0-9]([-a-z0-9]*[a-z0-9])?(\.[a-z0-9]([-a-z0-9]*[a-z0-9])?)*')`;

function hostComplaints(host: string): string[] {
  if (!host.includes('*')) return dnsSubdomain(host);
  // A letter in place of the star makes a good wildcard a subdomain of the same length.
  const complaints = host.startsWith('*.') ? dnsSubdomain(`a${host.slice(1)}`) : [NOT_WILDCARD];
  return complaints.map((why) => (why.startsWith('must be no more') ? why : NOT_WILDCARD));
}

function validateServicePort(
  { name, number }: IngressServiceBackend['port'] = {},
  path: string,
): FieldError[] {
  if (name && number) return [field.invalid(path, '', 'cannot set both port name & port number')];
  if (!name && !number) return [field.required(path, 'port name or number is required')];
  return [
    ...checkPortName(`${path}.service.port.name`, name),
    ...checkPortNumber(`${path}.service.port.number`, number),
  ];
}

function validateBackend({ service, resource }: IngressBackend, path: string): FieldError[] {
  if (service && resource) return [field.invalid(path, '', 'cannot set both resource and service backends')];
  if (resource) return validateTypedReference(resource, `${path}.resource`);
  if (!service) return [field.invalid(path, '', 'resource or service backend is required')];
  const at = `${path}.service.name`;
  return [
    ...(service.name ? checkText(at, service.name, dnsLabel) : [field.required(at)]),
    ...validateServicePort(service.port, path),
  ];
}

function pathComplaints(path: string, type: string): string[] {
  const relative = path.startsWith('/') ? [] : ['must be an absolute path'];
  if (type === 'ImplementationSpecific') return path ? relative : [];
  if (type !== 'Exact' && type !== 'Prefix') return [];
  return [
    ...relative,
    ...['//', '/./', '/../', '%2f', '%2F']
      .filter((part) => path.includes(part))
      .map((part) => `must not contain '${part}'`),
    ...['/..', '/.'].filter((end) => path.endsWith(end)).map((end) => `cannot end with '${end}'`),
  ];
}

function validatePath({ path = '', pathType, backend }: HTTPIngressPath, at: string): FieldError[] {
  if (pathType === undefined) return [field.required(`${at}.pathType`, 'pathType must be specified')];
  return [
    ...checkOneOf(`${at}.pathType`, pathType, ['Exact', 'ImplementationSpecific', 'Prefix']),
    ...checkText(`${at}.path`, path, (text) => pathComplaints(text, pathType)),
    ...validateBackend(backend, `${at}.backend`),
  ];
}

function validateRule({ host, http }: IngressRule, at: string): FieldError[] {
  return [
    ...checkNotIp(`${at}.host`, host),
    ...checkText(`${at}.host`, host, hostComplaints),
    ...(http && !http.paths?.length ? [field.required(`${at}.http.paths`)] : []),
    ...checkEach(`${at}.http.paths`, http?.paths, validatePath),
  ];
}

export function validate({ metadata, spec = {} }: Ingress, { old }: Context<Ingress>): FieldError[] {
  const { defaultBackend, rules, tls, ingressClassName } = spec;
  const errors = [
    ...(defaultBackend ? validateBackend(defaultBackend, 'spec.defaultBackend') : []),
    ...checkEach('spec.rules', rules, validateRule),
    ...checkEach('spec.tls', tls, ({ hosts, secretName }, path) => [
      ...checkEach(`${path}.hosts`, hosts, (host, at) => checkText(at, host, hostComplaints)),
      ...checkText(`${path}.secretName`, secretName, dnsSubdomain),
    ]),
    ...checkText('spec.ingressClassName', ingressClassName, dnsSubdomain),
  ];
  if (!defaultBackend && !rules)
    errors.unshift(field.invalid('spec', null, 'either `defaultBackend` or `rules` must be specified'));
  const annotated = metadata.annotations?.[CLASS_ANNOTATION] ?? ingressClassName;
  if (!old && ingressClassName !== undefined && annotated !== ingressClassName)
    errors.push(
      field.invalid(
        `annotations.${CLASS_ANNOTATION}`,
        annotated,
        'must match `ingressClassName` when both are specified',
      ),
    );
  return errors;
}

export function warnings({ metadata, spec }: Ingress, { old }: Context<Ingress>): string[] {
  if (old || metadata.annotations?.[CLASS_ANNOTATION] === undefined || spec?.ingressClassName) return [];
  return [`annotation "${CLASS_ANNOTATION}" is deprecated, please use 'spec.ingressClassName' instead`];
}

export function validateStatusUpdate({ status }: Ingress, { warn }: UpdateContext<Ingress>): FieldError[] {
  return validateEntrances(status?.loadBalancer?.ingress, warn);
}

export function cells({ spec = {}, status }: Ingress): Cells {
  const { rules = [] } = spec;
  const hosts = rules.flatMap(({ host }) => host ?? []);
  return {
    Class: orNone(spec.ingressClassName),
    Hosts: shortList(hosts, rules.length) || '*',
    Address: entrancesOf(status?.loadBalancer?.ingress).join(','),
    Ports: spec.tls ? '80, 443' : '80',
  };
}
