import { Section } from '../../runtime/client/kubeconfig-section.js';
import { parseYaml } from '../../runtime/codecs/yaml.js';
import { UserError } from '../../runtime/errors/user-error.js';
import { isObject } from '../../runtime/values/json.js';
import { quote } from '../../runtime/values/quote.js';
import { LEVELS, STAGES, type GroupResources, type Policy, type Rule } from './policy.js';

const OMISSIONS = ['omitStages', 'omitManagedFields'];
const CONDITIONS = ['users', 'userGroups', 'verbs', 'resources', 'namespaces', 'nonResourceURLs'];

function oneOf<T extends string>(section: Section, key: string, choices: readonly T[], given = ''): T {
  const choice = choices.find((each) => each === given);
  if (!choice) throw section.error(`"${key}" takes ${choices.join(' or ')}, not ${quote(given)}`);
  return choice;
}

const stagesOf = (section: Section) =>
  section.texts('omitStages').map((stage) => oneOf(section, 'omitStages', STAGES, stage));

function readResources(section: Section): GroupResources {
  section.checkKeys(['group', 'resources', 'resourceNames']);
  const group = section.text('group') ?? '';
  const [resources, resourceNames] = [section.texts('resources'), section.texts('resourceNames')];
  if (!/^(\*|[a-z0-9.-]*)$/.test(group)) throw section.error(`${quote(group)} is not the name of a group`);
  if (resourceNames.length > 0 && resources.length === 0)
    throw section.error('"resourceNames" needs at least one of "resources"');
  return { group, resources, resourceNames };
}

function readRule(section: Section, policy: Section): Rule {
  section.checkKeys(['level', ...OMISSIONS, ...CONDITIONS]);
  const decides = section.value('omitManagedFields') === undefined ? policy : section;
  const rule = {
    level: oneOf(section, 'level', LEVELS, section.text('level')),
    omitStages: [...stagesOf(policy), ...stagesOf(section)],
    omitManagedFields: decides.flag('omitManagedFields'),
    users: section.texts('users'),
    userGroups: section.texts('userGroups'),
    verbs: section.texts('verbs'),
    resources: section.sections('resources').map(readResources),
    namespaces: section.texts('namespaces'),
    nonResourceURLs: section.texts('nonResourceURLs'),
  };
  const odd = rule.nonResourceURLs.find((url) => !/^(\*|\/[^*]*\*?)$/.test(url));
  if (odd !== undefined)
    throw section.error(`the URL ${quote(odd)} must begin with "/", and may have "*" only at its end`);
  if (rule.nonResourceURLs.length > 0 && rule.resources.length + rule.namespaces.length > 0)
    throw section.error('"nonResourceURLs" cannot go with "resources" or "namespaces"');
  return rule;
}

/** Reads an `audit.k8s.io/v1` Policy. A key that is misspelt or repeated is an error, as it would change a rule. */
export function parsePolicy(text: string): Policy {
  const duplicates: string[] = [];
  const document = parseYaml(text, duplicates);
  if (duplicates[0]) throw new UserError(duplicates[0]);
  if (!isObject(document)) throw new UserError('the file must hold a Policy');
  const policy = new Section(document, 'the policy', '');
  oneOf(policy, 'apiVersion', ['audit.k8s.io/v1'], policy.text('apiVersion'));
  oneOf(policy, 'kind', ['Policy'], policy.text('kind'));
  policy.checkKeys(['apiVersion', 'kind', 'metadata', 'rules', ...OMISSIONS]);
  const { rules } = document;
  if (!Array.isArray(rules) || rules.length === 0) throw policy.error('"rules" must list at least one rule');
  return rules.map((rule, index) => {
    if (!isObject(rule)) throw new UserError(`rules[${index}] must be a map`);
    return readRule(new Section(rule, `rules[${index}]`, ''), policy);
  });
}
