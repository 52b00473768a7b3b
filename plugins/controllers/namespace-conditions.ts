import type { Namespace } from '../../generated/core/v1/types.js';
import { messageOf } from '../../runtime/errors/message.js';
import { timestamp, type ObjectMeta } from '../../runtime/meta/types.js';

type NamespaceCondition = NonNullable<NonNullable<Namespace['status']>['conditions']>[number];

const countIn = (counts: Map<string, number>, name: string) => counts.set(name, (counts.get(name) ?? 0) + 1);

/** What one pass over a namespace's content has left. */
export class Remains {
  readonly resources = new Map<string, number>();
  readonly finalizers = new Map<string, number>();
  readonly undiscovered: string[] = [];
  /** The first failure of each resource. */
  readonly failures = new Map<string, string>();
  count = 0;

  /** `resource` is the plural, a dot and the group, even if that is empty. */
  add(resource: string, { finalizers = [] }: ObjectMeta): void {
    this.count++;
    countIn(this.resources, resource);
    for (const name of finalizers) countIn(this.finalizers, name);
  }

  fail(resource: string, error: unknown): void {
    if (!this.failures.has(resource)) this.failures.set(resource, messageOf(error));
  }
}

const instances = (counts: Map<string, number>, word: string) =>
  [...counts].map(([name, count]) => `${name} ${word} ${count} resource instances`);

/** For each condition: the reason and message when all is well, and those for the troubles that it lists. */
const tableOf = ({ undiscovered, failures, resources, finalizers }: Remains) =>
  [
    {
      type: 'NamespaceDeletionDiscoveryFailure',
      well: ['ResourcesDiscovered', 'All resources successfully discovered'],
      ill: [
        'DiscoveryFailed',
        `Discovery failed for some groups, ${undiscovered.length} failing: unable to retrieve the complete list of server APIs`,
      ],
      troubles: undiscovered,
    },
    {
      type: 'NamespaceDeletionGroupVersionParsingFailure',
      well: ['ParsedGroupVersions', 'All legacy kube types successfully parsed'],
    },
    {
      type: 'NamespaceDeletionContentFailure',
      well: ['ContentDeleted', 'All content successfully deleted, may be waiting on finalization'],
      ill: ['ContentDeletionFailed', `Failed to delete all resource types, ${failures.size} remaining`],
      troubles: [...failures.values()],
    },
    {
      type: 'NamespaceContentRemaining',
      well: ['ContentRemoved', 'All content successfully removed'],
      ill: ['SomeResourcesRemain', 'Some resources are remaining'],
      troubles: instances(resources, 'has'),
    },
    {
      type: 'NamespaceFinalizersRemaining',
      well: ['ContentHasNoFinalizers', 'All content-preserving finalizers finished'],
      ill: ['SomeFinalizersRemain', 'Some content in the namespace has finalizers remaining'],
      troubles: instances(finalizers, 'in'),
    },
  ] satisfies { type: string; well: string[]; ill?: string[]; troubles?: string[] }[];

/** A condition keeps its place, and its time while its status stays. Those of others are left alone. */
export function conditionsFor(remains: Remains, former: readonly NamespaceCondition[], now: number) {
  const conditions = new Map(former.map((condition) => [condition.type, condition]));
  for (const { type, well, ill, troubles } of tableOf(remains)) {
    const [status, reason, message] = troubles?.length
      ? ['True', ill[0], `${ill[1]}: ${troubles.toSorted().join(', ')}`]
      : ['False', ...well];
    const old = conditions.get(type);
    const lastTransitionTime = old?.status === status ? old.lastTransitionTime : timestamp(now);
    conditions.set(type, { type, status, lastTransitionTime, reason, message });
  }
  return [...conditions.values()];
}
