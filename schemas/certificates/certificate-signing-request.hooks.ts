import { field, type Cells, type Context, type FieldError, type UpdateContext } from 'kindsmith/hooks';
import type { CertificateSigningRequest as Request } from '../../generated/certificates.k8s.io/v1/types.js';
import { formatAge } from '../../runtime/tables/age.js';
import { deepCopy } from '../../runtime/values/json.js';
import { checkEach, checkOneOf } from '../common/checks.js';
import { faultOfRequest } from './pem.js';
import { has } from './request-status.js';
import { validateSignerName } from './signer-name.js';

export {
  prepareForApprovalUpdate,
  prepareForStatusUpdate,
  validateApprovalUpdate,
  validateStatusUpdate,
} from './request-status.js';

const MIN_SECONDS = 600;
const LEGACY_SIGNER = 'kubernetes.io/legacy-unknown';
const USAGES = [
  'any',
  'cert sign',
  'client auth',
  'code signing',
  'content commitment',
  'crl sign',
  'data encipherment',
  'decipher only',
  'digital signature',
  'email protection',
  'encipher only',
  'ipsec end system',
  'ipsec tunnel',
  'ipsec user',
  'key agreement',
  'key encipherment',
  'microsoft sgc',
  'netscape sgc',
  'ocsp signing',
  's/mime',
  'server auth',
  'signing',
  'timestamping',
];

export function prepareForCreate({ spec }: Request, { user }: Context<Request>): void {
  spec.username = user.name;
  spec.groups = [...user.groups];
  delete spec.uid;
  delete spec.extra;
  if (user.uid) spec.uid = user.uid;
  const extra = Object.entries(user.extra ?? {});
  if (extra.length > 0) spec.extra = Object.fromEntries(extra.map(([key, values]) => [key, [...values]]));
}

export function prepareForUpdate(request: Request, { old }: UpdateContext<Request>): void {
  request.spec = deepCopy(old.spec);
}

function validateUsages(usages: readonly string[] | undefined): FieldError[] {
  if (!usages) return [field.required('spec.usages')];
  return checkEach('spec.usages', usages, (usage, path, index) => [
    ...checkOneOf(path, usage, USAGES),
    ...(usages.indexOf(usage) < index ? [field.duplicate(path, usage)] : []),
  ]);
}

export async function validate({ spec }: Request, { old }: Context<Request>): Promise<FieldError[]> {
  if (old) return [];
  const { request, signerName, expirationSeconds: seconds = MIN_SECONDS } = spec;
  const fault = await faultOfRequest(request ?? '');
  const tooShort = `may not specify a duration less than ${MIN_SECONDS} seconds (10 minutes)`;
  return [
    ...(fault ? [field.invalid('spec.request', request || null, fault)] : []),
    ...validateUsages(spec.usages),
    ...(signerName === LEGACY_SIGNER
      ? [
          field.invalid(
            'spec.signerName',
            signerName,
            'the legacy signerName is not allowed via this API version',
          ),
        ]
      : validateSignerName(signerName, 'spec.signerName')),
    ...(seconds < MIN_SECONDS ? [field.invalid('spec.expirationSeconds', seconds, tooShort)] : []),
  ];
}

export function cells(request: Request): Cells {
  const { username = '', expirationSeconds } = request.spec;
  const states = [
    ['Denied', 'Approved'].find((type) => has(request, type)) ?? 'Pending',
    has(request, 'Failed') && 'Failed',
    request.status?.certificate && 'Issued',
  ];
  return {
    Requestor: username,
    RequestedDuration: expirationSeconds ? formatAge(expirationSeconds * 1000) : '<none>',
    Condition: states.filter(Boolean).join(','),
  };
}
