// The policy file of ABAC: a JSON object on each line.
import { parseJson } from '../../runtime/codecs/json.js';
import { messageOf } from '../../runtime/errors/message.js';
import { didYouMean } from '../../runtime/errors/suggest.js';
import { UserError } from '../../runtime/errors/user-error.js';
import { isObject, type Json, type JsonObject } from '../../runtime/values/json.js';
import { quote } from '../../runtime/values/quote.js';

const API_VERSION = 'abac.authorization.kubernetes.io/v1beta1';

const EMPTY = {
  user: '',
  group: '',
  readonly: false,
  apiGroup: '',
  resource: '',
  namespace: '',
  nonResourcePath: '',
};
const UNVERSIONED_KEYS = ['user', 'group', 'readonly', 'resource', 'namespace'];
const AUTHENTICATED = { user: '', group: 'system:authenticated' };

export type Policy = Readonly<typeof EMPTY>;

/** A misspelt key, such as `readOnly`, could grant more than was meant. */
function checkKeys(object: JsonObject, known: readonly string[]): void {
  const key = Object.keys(object).find((each) => !known.includes(each));
  if (key !== undefined)
    throw new UserError(`unknown key ${quote(key)}. ${didYouMean(key, known) ?? ''}`.trim());
}

function readSpec(spec: Json | undefined, keys: readonly string[]): Policy {
  if (!isObject(spec)) throw new UserError('spec must be an object');
  checkKeys(spec, keys);
  for (const [key, zero] of Object.entries(EMPTY)) {
    if (key in spec && typeof spec[key] !== typeof zero)
      throw new UserError(`${key} must be a ${typeof zero}`);
  }
  const policy = { ...EMPTY, ...spec };
  return policy.user === '*' || policy.group === '*' ? { ...policy, ...AUTHENTICATED } : policy;
}

/** In the older form, what is left out matches everything. */
function readUnversioned(line: JsonObject): Policy {
  const policy = readSpec(line, UNVERSIONED_KEYS);
  const { user, group, namespace, resource } = policy;
  return {
    ...policy,
    ...(user || group ? {} : AUTHENTICATED),
    apiGroup: '*',
    namespace: namespace || '*',
    resource: resource || '*',
    nonResourcePath: namespace || resource ? '' : '*',
  };
}

function readPolicy(text: string): Policy {
  const repeated: string[] = [];
  const line = parseJson(text, repeated);
  if (repeated.length > 0) throw new UserError(`a key is given twice: ${repeated.join(', ')}`);
  if (!isObject(line)) throw new UserError('a policy must be a JSON object');
  if (!('apiVersion' in line || 'kind' in line || 'spec' in line)) return readUnversioned(line);
  if (line.apiVersion !== API_VERSION) throw new UserError(`apiVersion must be ${API_VERSION}`);
  if (line.kind !== 'Policy') throw new UserError('kind must be Policy');
  checkKeys(line, ['apiVersion', 'kind', 'spec']);
  return readSpec(line.spec, Object.keys(EMPTY));
}

/** Skips blank lines and those that start with `#`. */
export function parsePolicies(text: string): Policy[] {
  return text.split(/\r\n?|\n/).flatMap((line, index) => {
    try {
      return /^\s*(#|$)/.test(line) ? [] : readPolicy(line);
    } catch (error) {
      throw new UserError(`line ${index + 1}: ${messageOf(error)}`);
    }
  });
}
