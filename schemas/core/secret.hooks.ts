import { createPrivateKey, X509Certificate } from 'node:crypto';
import { field, StatusError, type Cells, type FieldError, type UpdateContext } from 'kindsmith/hooks';
import type { Secret } from '../../generated/core/v1/types.js';
import { jsonTypeOf, parseJson } from '../../runtime/codecs/json.js';
import { isObject } from '../../runtime/values/json.js';
import { sizeOf, validateFrozen, validateKeys, validateSize } from './data-rules.js';

const ACCOUNT_ANNOTATION = 'kubernetes.io/service-account.name';

const missing = ({ data = {} }: Secret, ...keys: string[]) =>
  keys.filter((key) => data[key] === undefined).map((key) => field.required(`data[${key}]`));

function faultOfJson(base64: string): string | undefined {
  try {
    const value = parseJson(Buffer.from(base64, 'base64').toString());
    if (value === null || isObject(value)) return undefined;
    return `json: cannot unmarshal ${jsonTypeOf(value)} into Go value of type map[string]interface {}`;
  } catch (error) {
    return StatusError.from(error).message;
  }
}

const holdsJson = (key: string) => (secret: Secret) => {
  const value = secret.data?.[key];
  const fault = value === undefined ? undefined : faultOfJson(value);
  return fault ? [field.invalid(`data[${key}]`, '<secret contents redacted>', fault)] : missing(secret, key);
};

/** What each of Kubernetes' own types demands. */
const TYPES = new Map<string | undefined, (secret: Secret) => FieldError[]>([
  [
    'kubernetes.io/service-account-token',
    ({ metadata }) =>
      metadata.annotations?.[ACCOUNT_ANNOTATION]
        ? []
        : [field.required(`metadata.annotations[${ACCOUNT_ANNOTATION}]`)],
  ],
  ['kubernetes.io/dockercfg', holdsJson('.dockercfg')],
  ['kubernetes.io/dockerconfigjson', holdsJson('.dockerconfigjson')],
  [
    'kubernetes.io/basic-auth',
    (secret) => {
      const errors = missing(secret, 'username', 'password');
      return errors.length === 2 ? errors : [];
    },
  ],
  [
    'kubernetes.io/ssh-auth',
    ({ data }) => (data?.['ssh-privatekey'] ? [] : [field.required('data[ssh-privatekey]')]),
  ],
  ['kubernetes.io/tls', (secret) => missing(secret, 'tls.crt', 'tls.key')],
]);

export function defaults(secret: Secret): void {
  if (!secret.stringData) return;
  const encoded = Object.entries(secret.stringData).map(
    ([key, text]) => [key, Buffer.from(text).toString('base64')] as const,
  );
  secret.data = { ...secret.data, ...Object.fromEntries(encoded) };
  delete secret.stringData;
}

export function validate(secret: Secret): FieldError[] {
  return [
    ...validateKeys('data', secret.data),
    ...validateSize('data', sizeOf(secret.data, 'base64')),
    ...(TYPES.get(secret.type)?.(secret) ?? []),
  ];
}

export function validateUpdate(secret: Secret, { old }: UpdateContext<Secret>): FieldError[] {
  const retyped = secret.type === old.type ? [] : [field.invalid('type', secret.type, 'field is immutable')];
  return [...retyped, ...validateFrozen(secret, old, 'data')];
}

export function warnings({ type, data = {} }: Secret): string[] {
  if (type !== 'kubernetes.io/tls') return [];
  const [certificate = '', key = ''] = [data['tls.crt'], data['tls.key']].map((value = '') =>
    Buffer.from(value, 'base64').toString(),
  );
  if (!certificate.includes('-----BEGIN ')) return ['tls: failed to find any PEM data in certificate input'];
  if (!key.includes('-----BEGIN ')) return ['tls: failed to find any PEM data in key input'];
  try {
    return new X509Certificate(certificate).checkPrivateKey(createPrivateKey(key))
      ? []
      : ['tls: private key does not match public key'];
  } catch {
    return ['tls: failed to parse the certificate or its private key'];
  }
}

export function cells({ data = {} }: Secret): Cells {
  return { Data: Object.keys(data).length };
}
