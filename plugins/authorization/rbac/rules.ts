// What a rule allows, and whether some rules allow all that others do.
import type { PolicyRule } from './objects.js';

/** One verb on one thing. */
export type Right =
  | { readonly verb: string; readonly path: string }
  | {
      readonly verb: string;
      readonly group: string;
      /** With its subresource, as in `pods/log`. */
      readonly resource: string;
      readonly subresource: string;
      /** Absent for every object at once. */
      readonly name?: string;
    };

function anyOf(items: readonly string[] | null = []): (item: string) => boolean {
  const set = new Set(items);
  return set.has('*') ? () => true : (item) => set.has(item);
}

function withoutFinalStars(url: string): string {
  let end = url.length;
  while (url[end - 1] === '*') end--;
  return url.slice(0, end);
}

export function compileRule(rule: PolicyRule): (right: Right) => boolean {
  const hasVerb = anyOf(rule.verbs);
  const hasGroup = anyOf(rule.apiGroups);
  const hasResource = anyOf(rule.resources);
  const names = new Set<string | undefined>(rule.resourceNames);
  const paths = new Set(rule.nonResourceURLs);
  const prefixes = [...paths].filter((url) => url.endsWith('*')).map(withoutFinalStars);
  return (right) => {
    if (!hasVerb(right.verb)) return false;
    if ('path' in right)
      return paths.has(right.path) || prefixes.some((prefix) => right.path.startsWith(prefix));
    return (
      hasGroup(right.group) &&
      (hasResource(right.resource) || (right.subresource !== '' && hasResource(`*/${right.subresource}`))) &&
      (names.size === 0 || names.has(right.name))
    );
  };
}

/** How many rights the rules spell out. It grows as the product of their lists. */
export function countRights(rules: readonly PolicyRule[]): number {
  const size = (list?: readonly string[] | null) => list?.length ?? 0;
  return rules.reduce((sum, { verbs, apiGroups, resources, resourceNames, nonResourceURLs }) => {
    const things = size(apiGroups) * size(resources) * (size(resourceNames) || 1) + size(nonResourceURLs);
    return sum + size(verbs) * things;
  }, 0);
}

function* rightsOf(rule: PolicyRule): Generator<Right> {
  const names = rule.resourceNames?.length ? rule.resourceNames : [undefined];
  for (const verb of rule.verbs ?? []) {
    for (const path of rule.nonResourceURLs ?? []) yield { verb, path };
    for (const resource of rule.apiGroups?.length ? (rule.resources ?? []) : []) {
      const subresource = resource.split('/').slice(1).join('/');
      for (const group of rule.apiGroups ?? [])
        for (const name of names) yield { verb, group, resource, subresource, name };
    }
  }
}

/** What `wanted` allows and `held` does not: a rule for each resource or name, and for each verb on a path. */
export function missingRules(held: readonly PolicyRule[], wanted: readonly PolicyRule[]): PolicyRule[] {
  const tests = held.map(compileRule);
  const missing = new Map<string, PolicyRule & { verbs: string[] }>();
  for (const right of wanted.flatMap((rule) => [...rightsOf(rule)])) {
    if (tests.some((allows) => allows(right))) continue;
    const target =
      'path' in right
        ? { nonResourceURLs: [right.path] }
        : {
            apiGroups: [right.group],
            resources: [right.resource],
            ...(right.name !== undefined && { resourceNames: [right.name] }),
          };
    const key = JSON.stringify('path' in right ? right : target);
    if (missing.has(key)) missing.get(key)?.verbs.push(right.verb);
    else missing.set(key, { verbs: [right.verb], ...target });
  }
  return [...missing.values()];
}
