// How the status of a CertificateSigningRequest may change.
import { field, type FieldError, type UpdateContext } from 'kindsmith/hooks';
import type { CertificateSigningRequest as Request } from '../../generated/certificates.k8s.io/v1/types.js';
import { timestamp } from '../../runtime/meta/types.js';
import { checkEach, checkOneOf } from '../common/checks.js';
import { faultOfChain } from './pem.js';

const PATH = 'status.conditions';
const DECISIONS = ['Approved', 'Denied'];
const FINAL = [...DECISIONS, 'Failed'];

const conditionOf = ({ status }: Request, wanted: string) =>
  status?.conditions?.find(({ type }) => type === wanted);

export const has = (request: Request, type: string): boolean => conditionOf(request, type) !== undefined;

export function prepareForApprovalUpdate({ status }: Request, { old, now }: UpdateContext<Request>): void {
  const time = timestamp(now());
  for (const condition of status?.conditions ?? []) {
    const before = conditionOf(old, condition.type);
    condition.lastUpdateTime ??= time;
    condition.lastTransitionTime ??=
      (before?.status === condition.status && before.lastTransitionTime) || time;
  }
}

/** A signer's edits to a decision are ignored. */
export function prepareForStatusUpdate(request: Request, context: UpdateContext<Request>): void {
  const { status = {} } = request;
  status.conditions &&= status.conditions.map((condition) =>
    DECISIONS.includes(condition.type)
      ? { ...(conditionOf(context.old, condition.type) ?? condition) }
      : condition,
  );
  prepareForApprovalUpdate(request, context);
}

function validateConditions({ status }: Request): FieldError[] {
  const seen = new Set<string>();
  return checkEach(PATH, status?.conditions, ({ type, status }, at) => {
    const errors = type ? [] : [field.required(`${at}.type`)];
    const allowed = FINAL.includes(type) ? ['True'] : ['False', 'True', 'Unknown'];
    errors.push(...(status ? checkOneOf(`${at}.status`, status, allowed) : [field.required(`${at}.status`)]));
    const isRepeated = seen.has(type);
    seen.add(type);
    if (DECISIONS.includes(type) && DECISIONS.every((decision) => seen.has(decision)))
      errors.push(field.invalid(PATH, type, 'Approved and Denied conditions are mutually exclusive'));
    return isRepeated ? [...errors, field.duplicate(`${at}.type`, type)] : errors;
  });
}

const refuse = (verb: string) => (type: string) =>
  field.forbidden(PATH, `updates may not ${verb} a condition of type "${type}"`);

export function validateApprovalUpdate(request: Request, { old }: UpdateContext<Request>): FieldError[] {
  return [
    ...validateConditions(request),
    ...FINAL.filter((type) => has(old, type) && !has(request, type)).map(refuse('remove')),
  ];
}

function validateCertificate(certificate: string | undefined, old: string | undefined): FieldError[] {
  if (certificate === old) return [];
  const fault = certificate && faultOfChain(certificate);
  return [
    ...(fault ? [field.invalid('status.certificate', '<certificate data>', fault)] : []),
    ...(old
      ? [field.forbidden('status.certificate', 'updates may not modify existing certificate content')]
      : []),
  ];
}

export function validateStatusUpdate(request: Request, context: UpdateContext<Request>): FieldError[] {
  const { old } = context;
  return [
    ...validateApprovalUpdate(request, context),
    ...DECISIONS.filter((type) => has(request, type) && !has(old, type)).map(refuse('add')),
    ...validateCertificate(request.status?.certificate, old.status?.certificate),
  ];
}
