import { field, type Cells, type Context, type FieldError } from 'kindsmith/hooks';
import type { APIService } from '../../generated/apiregistration.k8s.io/v1/types.js';
import { dns1035Label, dnsSubdomain, pathSegment } from '../../runtime/meta/names.js';
import { timestamp } from '../../runtime/meta/types.js';
import { quote } from '../../runtime/values/quote.js';
import { checkEach } from '../common/checks.js';

type Spec = NonNullable<APIService['spec']>;

const STATES = ['True', 'False', 'Unknown'];

export function prepareForCreate(object: APIService, { now }: Context<APIService>): void {
  if (object.spec?.service) return;
  const local = { status: 'True', reason: 'Local', message: 'Local APIServices are always available' };
  object.status = { conditions: [{ type: 'Available', lastTransitionTime: timestamp(now()), ...local }] };
}

function validateNames(name: string, { group = '', version = '' }: Partial<Spec>): FieldError[] {
  const errors: FieldError[] = [];
  const expected = `${version}.${group}`;
  if (name && name !== expected && pathSegment(name).length === 0)
    errors.push(
      field.invalid('metadata.name', name, `must be \`spec.version+"."+spec.group\`: ${quote(expected)}`),
    );
  if (group) errors.push(...dnsSubdomain(group).map((fault) => field.invalid('spec.group', group, fault)));
  else if (version !== 'v1')
    errors.push(field.required('spec.group', 'only v1 may have an empty group and it better be legacy kube'));
  return [...errors, ...dns1035Label(version).map((fault) => field.invalid('spec.version', version, fault))];
}

function validatePriority(path: string, limit: number, value = 0): FieldError[] {
  return value > 0 && value <= limit
    ? []
    : [field.invalid(path, value, `must be positive and less than ${limit}`)];
}

function validateDestination({ service, caBundle, insecureSkipTLSVerify }: Partial<Spec>): FieldError[] {
  const errors: FieldError[] = [];
  const refuseInsecure = (why: string) => errors.push(field.invalid('spec.insecureSkipTLSVerify', true, why));
  if (!service) {
    const size = Buffer.byteLength(caBundle ?? '', 'base64');
    if (size > 0)
      errors.push(
        field.invalid('spec.caBundle', `${size} bytes`, 'local APIServices may not have a caBundle'),
      );
    if (insecureSkipTLSVerify) refuseInsecure('local APIServices may not have insecureSkipTLSVerify');
    return errors;
  }
  const { namespace, name, port = 0 } = service;
  if (!namespace) errors.push(field.required('spec.service.namespace'));
  if (!name) errors.push(field.required('spec.service.name'));
  if (port < 1 || port > 65535)
    errors.push(
      field.invalid('spec.service.port', port, 'port is not valid: must be between 1 and 65535, inclusive'),
    );
  if (insecureSkipTLSVerify && caBundle) refuseInsecure('may not be true if caBundle is present');
  return errors;
}

export function validate({ metadata, spec }: APIService): FieldError[] {
  return [
    ...validateNames(metadata.name ?? '', spec ?? {}),
    ...validatePriority('spec.groupPriorityMinimum', 20000, spec?.groupPriorityMinimum),
    ...validatePriority('spec.versionPriority', 1000, spec?.versionPriority),
    ...validateDestination(spec ?? {}),
  ];
}

export function validateStatusUpdate({ status }: APIService): FieldError[] {
  return checkEach('status.conditions', status?.conditions, ({ status = '' }, path) =>
    STATES.includes(status) ? [] : [field.notSupported(`${path}.status`, status, STATES)],
  );
}

export function cells({ spec, status }: APIService): Cells {
  const { status: state = 'Unknown', reason } =
    status?.conditions?.find(({ type }) => type === 'Available') ?? {};
  return {
    Service: spec?.service ? `${spec.service.namespace}/${spec.service.name}` : 'Local',
    Available: state !== 'True' && reason ? `${state} (${reason})` : state,
  };
}
