import { field, type FieldError } from 'kindsmith/hooks';
import type {
  NonResourcePolicyRule,
  PolicyRulesWithSubjects,
  ResourcePolicyRule,
  Subject,
} from '../../generated/definitions/io.k8s.api.flowcontrol.v1/types.js';
import { dnsLabel, dnsSubdomain } from '../../runtime/meta/names.js';
import { checkEach, checkText } from '../common/checks.js';

type Texts = readonly string[] | null | undefined;

const VERBS = ['create', 'delete', 'deletecollection', 'get', 'list', 'patch', 'proxy', 'update', 'watch'];
const SUBJECT_FIELDS = [
  ['ServiceAccount', 'serviceAccount'],
  ['User', 'user'],
  ['Group', 'group'],
] as const;

function checkAccount(
  { name, namespace }: { name?: string; namespace?: string },
  path: string,
): FieldError[] {
  return [
    ...(name
      ? checkText(`${path}.name`, name === '*' ? undefined : name, dnsSubdomain)
      : [field.required(`${path}.name`)]),
    ...(namespace
      ? checkText(`${path}.namespace`, namespace, dnsLabel)
      : [field.required(`${path}.namespace`, 'must specify namespace for service account')]),
  ];
}

function checkSubject(subject: Subject, path: string): FieldError[] {
  const own = SUBJECT_FIELDS.find(([kind]) => kind === subject.kind)?.[1];
  if (!own) return [field.notSupported(`${path}.kind`, subject.kind, ['Group', 'ServiceAccount', 'User'])];
  const strays = SUBJECT_FIELDS.filter(([, key]) => key !== own && subject[key]).map(([kind, key]) =>
    field.forbidden(`${path}.${key}`, `${key} is forbidden when subject kind is not '${kind}'`),
  );
  const [named, at] = [subject[own], `${path}.${own}`];
  if (!named)
    return [field.required(at, `${own} is required when subject kind is '${subject.kind}'`), ...strays];
  if (own === 'serviceAccount') return [...checkAccount(named, at), ...strays];
  return named.name ? strays : [field.required(`${at}.name`), ...strays];
}

/** A list is `*` alone, or else must pass `checkNamed`. */
function checkList(
  path: string,
  items: Texts,
  noun: string,
  ifEmpty: string | undefined,
  checkNamed?: (items: readonly string[]) => FieldError[],
): FieldError[] {
  if (!items?.length) return ifEmpty ? [field.required(path, ifEmpty)] : [];
  if (!items.includes('*')) return checkNamed?.(items) ?? [];
  return items.length > 1
    ? [field.invalid(path, items, `if '*' is present, must not specify other ${noun}`)]
    : [];
}

const checkVerbs = (path: string, verbs: Texts) =>
  checkList(path, verbs, 'verbs', 'verbs must contain at least one value', (named) =>
    named.every((verb) => VERBS.includes(verb)) ? [] : [field.notSupported(path, named, VERBS)],
  );

const namespaceComplaints = (name: string) =>
  dnsLabel(name).map((why) => `each member of this list must be '*' or a DNS-1123 label; ${why}`);

function checkResourceRule(rule: ResourcePolicyRule, path: string): FieldError[] {
  const unscoped = rule.clusterScope
    ? undefined
    : 'resource rules that are not cluster scoped must supply at least one namespace';
  return [
    ...checkVerbs(`${path}.verbs`, rule.verbs),
    ...checkList(
      `${path}.apiGroups`,
      rule.apiGroups,
      'api groups',
      'resource rules must supply at least one api group',
    ),
    ...checkList(
      `${path}.resources`,
      rule.resources,
      'resources',
      'resource rules must supply at least one resource',
    ),
    ...checkList(`${path}.namespaces`, rule.namespaces, 'namespaces', unscoped, (names) =>
      checkEach(`${path}.namespaces`, names, (name, at) => checkText(at, name, namespaceComplaints)),
    ),
  ];
}

function urlComplaints(url: string): string[] {
  if (!url) return ['must not be empty'];
  if (!url.startsWith('/')) return ['must start with slash'];
  if (url.includes(' ')) return ['must not contain white-space'];
  if (url.includes('//')) return ['must not contain double slash'];
  return url.replace(/\/\*$/, '').includes('*') ? ['wildcard can only do suffix matching'] : [];
}

function checkNonResourceRule({ verbs, nonResourceURLs }: NonResourcePolicyRule, path: string): FieldError[] {
  const list = `${path}.nonResourceURLs`;
  return [
    ...checkVerbs(`${path}.verbs`, verbs),
    ...checkList(
      list,
      nonResourceURLs,
      'non-resource URLs',
      'nonResourceURLs must contain at least one value',
      (urls) => checkEach(list, urls, (url, at) => checkText(at, url, urlComplaints)),
    ),
  ];
}

export function checkRule(
  { subjects, resourceRules, nonResourceRules }: PolicyRulesWithSubjects,
  path: string,
): FieldError[] {
  return [
    ...(subjects?.length
      ? checkEach(`${path}.subjects`, subjects, checkSubject)
      : [field.required(`${path}.subjects`, 'subjects must contain at least one value')]),
    ...(resourceRules?.length || nonResourceRules?.length
      ? []
      : [field.required(path, 'at least one of resourceRules and nonResourceRules has to be non-empty')]),
    ...checkEach(`${path}.resourceRules`, resourceRules, checkResourceRule),
    ...checkEach(`${path}.nonResourceRules`, nonResourceRules, checkNonResourceRule),
  ];
}
