import { field, type Cells, type FieldError } from 'kindsmith/hooks';
import type { IngressClassParametersReference } from '../../generated/definitions/io.k8s.api.networking.v1/types.js';
import type { IngressClass } from '../../generated/networking.k8s.io/v1/types.js';
import { dnsLabel, dnsSubdomain } from '../../runtime/meta/names.js';
import { checkOneOf, checkText } from '../common/checks.js';
import { validateTypedReference } from './references.js';

const MAX_CONTROLLER_BYTES = 250;
const NOT_PATH = String.raw`Invalid path (regex used for validation is '[A-Za-z0-9/\-._~%!$&'()*+,;=:]+')`;

function validateController(controller = '', at = 'spec.controller'): FieldError[] {
  if (!controller) return [field.required(at)];
  const errors =
    Buffer.byteLength(controller) > MAX_CONTROLLER_BYTES ? [field.tooLong(at, MAX_CONTROLLER_BYTES)] : [];
  const [, domain, path] = /^([^/]+)\/(.+)$/s.exec(controller) ?? [];
  if (!path)
    return [
      ...errors,
      field.invalid(at, controller, 'must be a domain-prefixed path (such as "acme.io/foo")'),
    ];
  errors.push(...checkText(at, domain, dnsSubdomain));
  return /[^\w/\-.~%!$&'()*+,;=:]/.test(path) ? [...errors, field.invalid(at, path, NOT_PATH)] : errors;
}

function validateScope({ scope, namespace }: IngressClassParametersReference): FieldError[] {
  const at = 'spec.parameters.namespace';
  const why = `\`parameters.scope\` is set to '${scope}'`;
  if (scope === 'Cluster') return namespace === undefined ? [] : [field.forbidden(at, why)];
  if (scope === 'Namespace')
    return namespace === undefined ? [field.required(at, why)] : checkText(at, namespace, dnsLabel);
  return checkOneOf('spec.parameters.scope', scope, ['Cluster', 'Namespace']);
}

export function validate({ spec: { controller, parameters } = {} }: IngressClass): FieldError[] {
  return [
    ...validateController(controller),
    ...(parameters
      ? [...validateTypedReference(parameters, 'spec.parameters'), ...validateScope(parameters)]
      : []),
  ];
}

export function cells({ spec }: IngressClass): Cells {
  if (!spec?.parameters) return { Parameters: '<none>' };
  const { kind, apiGroup, name } = spec.parameters;
  return { Parameters: `${kind}${apiGroup ? `.${apiGroup}` : ''}/${name}` };
}
