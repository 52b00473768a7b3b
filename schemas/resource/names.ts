// The names of drivers, pools, attributes, effects and binding conditions.
import { field, type FieldError } from 'kindsmith/hooks';
import { dnsSubdomain, qualifiedName } from '../../runtime/meta/names.js';
import { checkEach, checkRequired, checkText } from '../common/checks.js';
import { checkBytes, checkSet } from './lists.js';

const MAX_DRIVER = 63;
const MAX_POOL = 253;
const MAX_IDENTIFIER = 32;
const MAX_BINDING_CONDITIONS = 4;
const NOT_IDENTIFIER =
  "a valid C identifier must start with alphabetic character or '_', followed by a string of alphanumeric characters or '_' (e.g. 'my_name',  or 'MY_NAME',  or 'MyName', regex used for validation is '[A-Za-z_][A-Za-z0-9_]*')";

export const TAINT_EFFECTS = ['NoExecute', 'NoSchedule', 'None'];

export function checkDriver(path: string, name: string): FieldError[] {
  return [
    ...checkBytes(path, name, MAX_DRIVER),
    ...checkRequired(path, name, (text) => dnsSubdomain(text.toLowerCase())),
  ];
}

export function checkPool(path: string, name: string): FieldError[] {
  if (!name) return [field.required(path)];
  return [
    ...checkBytes(path, name, MAX_POOL),
    ...name.split('/').flatMap((part) => checkText(path, part, dnsSubdomain)),
  ];
}

function checkIdentifier(path: string, name: string): FieldError[] {
  return [
    ...checkBytes(path, name, MAX_IDENTIFIER),
    ...(/^[A-Za-z_]\w*$/.test(name) ? [] : [field.invalid(path, name, NOT_IDENTIFIER)]),
  ];
}

/** `NAME` or `DOMAIN/NAME`. Kubernetes lets anything with more slashes through. */
export function checkAttributeName(path: string, text: string): FieldError[] {
  const [domain = '', name, ...more] = text.split('/');
  if (name === undefined) return checkIdentifier(path, text);
  if (more.length > 0) return [];
  return [
    ...(domain ? checkDriver(path, domain) : [field.invalid(path, '', 'the domain must not be empty')]),
    ...(name ? checkIdentifier(path, name) : [field.invalid(path, '', 'the name must not be empty')]),
  ];
}

export function checkFullAttributeName(path: string, text: string): FieldError[] {
  const why = 'a fully qualified name must be a domain and a name separated by a slash';
  return [...checkAttributeName(path, text), ...(text.includes('/') ? [] : [field.invalid(path, text, why)])];
}

type Bound = { bindingConditions?: string[]; bindingFailureConditions?: string[] };

export function validateBindingConditions(device: Bound, path: string): FieldError[] {
  const pairs = [
    ['bindingConditions', 'bindingFailureConditions'],
    ['bindingFailureConditions', 'bindingConditions'],
  ] as const;
  const successes = new Set(device.bindingConditions);
  return [
    ...pairs.flatMap(([own, other]) =>
      device[other] && !device[own]
        ? [field.invalid(`${path}.${own}`, null, `${own} are required to use ${other}`)]
        : checkSet(`${path}.${own}`, device[own], MAX_BINDING_CONDITIONS, String, (type, at) =>
            checkText(at, type, qualifiedName),
          ),
    ),
    ...checkEach(`${path}.bindingFailureConditions`, device.bindingFailureConditions, (type, at) =>
      successes.has(type)
        ? [field.invalid(at, type, 'bindingFailureConditions must not overlap with bindingConditions')]
        : [],
    ),
  ];
}
