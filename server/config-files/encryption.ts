// The file of `--encryption-provider-config`. Load this module on first use: it imports YAML.
import { ConfigNode } from '../../plugins/authentication/oidc/config-node.js';
import { CREDENTIAL_KEYS } from '../../plugins/replicas/credential-keys.js';
import { parseYaml } from '../../runtime/codecs/yaml.js';
import * as field from '../../runtime/errors/field.js';
import { qualify } from '../../runtime/errors/status-error.js';
import { UserError } from '../../runtime/errors/user-error.js';
import { CIPHERS } from '../../runtime/storage/encryption/ciphers.js';
import { labelOf, PLAIN, type Keyring, type Providers } from '../../runtime/storage/encryption/keyring.js';
import { quote } from '../../runtime/values/quote.js';

const KIND = 'EncryptionConfiguration';
const API_VERSION = 'apiserver.config.k8s.io/v1';
const PROVIDERS = ['aesgcm', 'aescbc', 'identity', 'secretbox', 'kms'] as const;
const SECRET_LENGTHS = [16, 24, 32];
const BASE64 = /^(?:[A-Za-z\d+/]{4})*(?:[A-Za-z\d+/]{2}==|[A-Za-z\d+/]{3}=)?$/;
const WITHOUT_API = ['apiserveripinfo', 'serviceipallocations', 'servicenodeportallocations'];

type Report = (error: field.FieldError) => void;

interface Resource {
  readonly plural: string;
  readonly group: string;
}

function split(name: string): Resource {
  const [plural = '', ...group] = name.split('.');
  return { plural, group: group.join('.') };
}

const nameOf = ({ plural, group }: Resource) => (plural === '*' ? `*.${group}` : qualify(plural, group));

/** The wildcards that cover a resource, the narrower first. */
const wildcardsOf = ({ group }: Resource) => [`*.${group}`, '*.*'];

function faultOf(name: string): string | undefined {
  const { plural, group } = split(name);
  if (name !== name.toLowerCase()) return 'resource name should not contain capital letters';
  // It would match nothing, and leave in the clear what was meant to be encrypted.
  if (/\s/.test(name)) return 'resource name should not contain white space';
  if (name === '*')
    return "use '*.' to encrypt all the resources from core API group or *.* to encrypt all resources";
  if (WITHOUT_API.includes(name)) return 'resources which do not have REST API/s cannot be encrypted';
  if (group === 'events.k8s.io')
    return "'*.events.k8s.io' objects are stored using the 'events' API group in etcd. Use 'events' instead in the config file";
  if (group === 'extensions') return "'extensions' group has been removed and cannot be used for encryption";
  if (group === '*' && plural !== '*') return 'encrypting the same resource across groups is not supported';
  return undefined;
}

function checkNames(names: readonly string[], path: string, report: Report): void {
  if (names.length === 0) report(field.required(path, `at least one ${path} is required`));
  if (new Set(names).size < names.length)
    report(field.invalid(path, names, 'the same resource cannot be specified multiple times'));
  if (names.some((name) => wildcardsOf(split(name)).some((wide) => wide !== name && names.includes(wide)))) {
    const why =
      "using overlapping resources such as 'secrets' and '*.' in the same resource list is not allowed as they will be masked";
    report(field.invalid(path, names, why));
  }
  for (const [index, name] of names.entries()) {
    const fault = faultOf(name);
    if (fault) report(field.invalid(`${path}[${index}]`, name, fault));
  }
}

function secretOf(text: string, path: string, report: Report): Buffer | undefined {
  const secret = Buffer.from(text, 'base64');
  if (text === '') report(field.required(path, 'secret is a mandatory field for a key'));
  else if (!BASE64.test(text.replace(/[\r\n]/g, '')))
    report(field.invalid(path, 'REDACTED', 'secrets must be base64 encoded'));
  else if (!SECRET_LENGTHS.includes(secret.length)) {
    const why = `secret is not of the expected length, got ${secret.length}, expected one of [${SECRET_LENGTHS.join(' ')}]`;
    report(field.invalid(path, 'REDACTED', why));
  } else return secret;
  return undefined;
}

function keysOf(
  type: keyof typeof CIPHERS,
  node: ConfigNode<'keys'>,
  path: string,
  report: Report,
): Providers {
  const keys = node.children('keys', ['name', 'secret']);
  if (keys.length === 0) report(field.required(path, 'at least one keys is required'));
  return keys.flatMap((key, index) => {
    const name = key.text('name');
    if (!name) report(field.required(`${path}[${index}].name`, 'name is a mandatory field for a key'));
    const secret = secretOf(key.text('secret'), `${path}[${index}].secret`, report);
    return secret ? { label: labelOf(type, name), cipher: CIPHERS[type](secret) } : [];
  });
}

/** Unlike Kubernetes' messages, these never show the provider, which holds secrets. */
function providersOf(node: ConfigNode<(typeof PROVIDERS)[number]>, path: string, report: Report): Providers {
  const types = PROVIDERS.filter((type) => node.has(type));
  if (types.length === 0)
    report(
      field.invalid(
        path,
        undefined,
        'provider does not contain any of the expected providers: KMS, AESGCM, AESCBC, Secretbox, Identity',
      ),
    );
  if (types.length > 1)
    report(
      field.invalid(
        path,
        undefined,
        'more than one provider specified in a single element, should split into different list elements',
      ),
    );
  return types.flatMap((type) => {
    if (type === 'aesgcm' || type === 'aescbc')
      return keysOf(type, node.child(type, ['keys']), `${path}.${type}.keys`, report);
    if (type === 'identity') node.child(type, []);
    else
      report(field.forbidden(`${path}.${type}`, `kindsmith has no ${type} provider; use aesgcm or aescbc`));
    return PLAIN;
  });
}

function rulesOf(text: string) {
  const root = new ConfigNode(parseYaml(text), ['apiVersion', 'kind', 'resources']);
  if (root.text('kind') !== KIND || root.text('apiVersion') !== API_VERSION)
    throw new UserError(`it must have the kind ${KIND} and the apiVersion ${API_VERSION}`);
  const errors: field.FieldError[] = [];
  const report: Report = (error) => errors.push(error);
  const rules = root.children('resources', ['resources', 'providers']).map((rule, index) => {
    const names = rule.texts('resources');
    checkNames(names, `resources[${index}].resources`, report);
    const path = `resources[${index}].providers`;
    const nodes = rule.children('providers', PROVIDERS);
    if (nodes.length === 0) report(field.required(path, `at least one ${path} is required`));
    return { names, providers: nodes.flatMap((node, at) => providersOf(node, `${path}[${at}]`, report)) };
  });
  if (rules.length === 0) report(field.required('resources', 'at least one resources is required'));
  if (errors.length > 0) throw new UserError(field.summarize(errors));
  return rules;
}

export function parseEncryptionConfig(text: string): Keyring {
  const byName = new Map<string, Providers>();
  for (const { names, providers } of rulesOf(text)) {
    for (const resource of names.map(split)) {
      const name = nameOf(resource);
      const mask = wildcardsOf(resource).find((wide) => byName.has(wide));
      if (mask) throw new UserError(`resource ${quote(name)} is masked by earlier rule ${quote(mask)}`);
      byName.set(name, [...(byName.get(name) ?? []), ...providers]);
    }
  }
  return (key) => {
    const [, root, group = '', plural = ''] = key.split('/', 4);
    if (root !== 'registry') return PLAIN;
    const resource = key.startsWith(CREDENTIAL_KEYS)
      ? { plural: 'secrets', group: '' }
      : { plural, group: group === 'core' ? '' : group };
    return byName.get(nameOf(resource)) ?? byName.get(`*.${resource.group}`) ?? byName.get('*.*') ?? PLAIN;
  };
}
