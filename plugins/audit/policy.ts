import type { Attributes, ResourceAttributes } from '../../runtime/access.js';

export const LEVELS = ['None', 'Metadata', 'Request', 'RequestResponse'] as const;
export const STAGES = ['RequestReceived', 'ResponseStarted', 'ResponseComplete', 'Panic'] as const;

export type Level = (typeof LEVELS)[number];
export type Stage = (typeof STAGES)[number];

export interface GroupResources {
  readonly group: string;
  readonly resources: readonly string[];
  readonly resourceNames: readonly string[];
}

/** An empty list matches everything. What the whole policy omits is part of each rule. */
export interface Rule {
  readonly level: Level;
  readonly omitStages: readonly Stage[];
  readonly omitManagedFields: boolean;
  readonly users: readonly string[];
  readonly userGroups: readonly string[];
  readonly verbs: readonly string[];
  readonly resources: readonly GroupResources[];
  readonly namespaces: readonly string[];
  readonly nonResourceURLs: readonly string[];
}

export type Policy = readonly Rule[];

const admits = <T>(list: readonly T[], test: (item: T) => boolean) => list.length === 0 || list.some(test);
const lists = (list: readonly string[], item: string) => list.length === 0 || list.includes(item);

function covers({ group, resources, resourceNames }: GroupResources, resource: ResourceAttributes): boolean {
  const { plural, subresource } = resource;
  const spellings = subresource ? [`${plural}/${subresource}`, `*/${subresource}`] : [plural];
  return (
    (group === '*' || group === resource.group) &&
    lists(resourceNames, resource.name) &&
    admits(resources, (each) => each === '*' || each === `${plural}/*` || spellings.includes(each))
  );
}

function matchesTarget(rule: Rule, { path, resource }: Attributes): boolean {
  if (!resource) {
    const matches = (url: string) => (url.endsWith('*') ? path.startsWith(url.slice(0, -1)) : url === path);
    return rule.resources.length + rule.namespaces.length === 0 && admits(rule.nonResourceURLs, matches);
  }
  return (
    rule.nonResourceURLs.length === 0 &&
    lists(rule.namespaces, resource.namespace) &&
    admits(rule.resources, (each) => covers(each, resource))
  );
}

/** The first rule that matches, unless it says that nothing is to be recorded. */
export function ruleFor(policy: Policy, attributes: Attributes): Rule | undefined {
  const { user, verb } = attributes;
  const first = policy.find(
    (rule) =>
      lists(rule.users, user.name) &&
      admits(rule.userGroups, (group) => user.groups.includes(group)) &&
      lists(rule.verbs, verb) &&
      matchesTarget(rule, attributes),
  );
  return first?.level === 'None' ? undefined : first;
}
