import type { ClusterRole } from '../../generated/rbac.authorization.k8s.io/v1/types.js';
import { matchesLabels, parseLabelSelector } from '../../runtime/selectors/labels.js';
import { formatLabelSelector } from '../../runtime/selectors/structured.js';
import type { Controller } from './controller.js';
import { readAll } from '../stored/objects.js';
import { WorkQueue } from './work-queue.js';

const GROUP = 'rbac.authorization.k8s.io';
const ROLE_KEYS = `/registry/${GROUP}/clusterroles/`;
const AGGREGATION_RULE = Buffer.from('"aggregationRule"');

type PolicyRule = NonNullable<ClusterRole['rules']>[number];
type Aggregable = Pick<ClusterRole, 'metadata' | 'rules' | 'aggregationRule'>;

const identityOf = ({ verbs, apiGroups, resources, resourceNames, nonResourceURLs }: PolicyRule) =>
  JSON.stringify([verbs, apiGroups, resources, resourceNames, nonResourceURLs].map((list) => list ?? []));

/** Each rule once: by selector, and then by the name of its role. */
export function gatherRules(target: Aggregable, roles: readonly Aggregable[]): PolicyRule[] {
  const rules = (target.aggregationRule?.clusterRoleSelectors ?? []).flatMap((structured) => {
    const selector = parseLabelSelector(formatLabelSelector(structured));
    return roles
      .filter((role) => role !== target && matchesLabels(selector, role.metadata.labels))
      .flatMap((role) => role.rules ?? []);
  });
  return [...new Map(rules.map((rule) => [identityOf(rule), rule])).values()];
}

/** A ClusterRole with an aggregation rule has the rules of the roles that it selects. */
export const clusterRoleAggregation: Controller = {
  needs: [{ group: GROUP, version: 'v1', plural: 'clusterroles' }],
  start(context) {
    const { storage, objects, feed } = context;
    const aggregating = new Set<string>();

    async function update(role: ClusterRole, roles: readonly ClusterRole[]): Promise<void> {
      const rules = gatherRules(role, roles);
      if (rules.map(identityOf).join() === (role.rules ?? []).map(identityOf).join()) return;
      const { apiVersion, kind } = role;
      const { name = '', uid, resourceVersion } = role.metadata;
      await objects.call({
        method: 'PATCH',
        path: `/apis/${GROUP}/v1/clusterroles/${encodeURIComponent(name)}`,
        contentType: 'application/apply-patch+yaml',
        query: { fieldManager: 'clusterrole-aggregation-controller', force: true },
        body: { apiVersion, kind, metadata: { name, uid, resourceVersion }, rules },
      });
      // Later roles of this pass build on it, so that roles which select each other settle instead of swapping.
      role.rules = rules;
    }

    const queue = new WorkQueue(context, async () => {
      await feed.reach();
      const roles = await readAll<ClusterRole>(storage, ROLE_KEYS);
      const errors: unknown[] = [];
      for (const role of roles.filter(({ aggregationRule }) => aggregationRule))
        await update(role, roles).catch((error: unknown) => errors.push(error));
      if (errors.length > 0) throw errors[0];
    });
    feed.subscribe({
      reset: () => aggregating.clear(),
      observe({ key, current }) {
        if (!key.startsWith(ROLE_KEYS)) return;
        if (current?.value.includes(AGGREGATION_RULE)) aggregating.add(key);
        else aggregating.delete(key);
        if (aggregating.size > 0) queue.add(ROLE_KEYS);
      },
    });
  },
};
