import type { Pod } from '../../generated/core/v1/types.js';
import type { Container, PodSpec } from '../../generated/definitions/io.k8s.api.core.v1/types.js';
import type { Bound } from '../../schemas/core/pod-spec/totals.js';
import { amountsOf, largest, listOf, ONE, only, sum, type Amounts } from './amounts.js';
import { selectsClass, type Evaluator } from './evaluator.js';
import { podTotal } from './pod-totals.js';

const COMPUTE = ['cpu', 'memory', 'ephemeral-storage'];
const NO_SPEC: PodSpec = { containers: [] };

const isHugePages = (name: string) => name.startsWith('hugepages-');
const isExtendedResource = (name: string) => name.includes('/') && !name.includes('kubernetes.io/');

/** The amount of a pod that a name in a quota stands for. */
function meaningOf(name: string): { bound: Bound; resource: string } | undefined {
  if (name.startsWith('limits.')) {
    const resource = name.slice('limits.'.length);
    return COMPUTE.includes(resource) ? { bound: 'limits', resource } : undefined;
  }
  const resource = name.replace(/^requests\./, '');
  const counts =
    COMPUTE.includes(resource) ||
    isHugePages(resource) ||
    (resource !== name && isExtendedResource(resource));
  return counts ? { bound: 'requests', resource } : undefined;
}

/** During a resize a container holds the larger of what it has and what it wants, unless it can never get that. */
function heldSpec({ spec = NO_SPEC, status = {} }: Pod): PodSpec {
  const statuses = [...(status.containerStatuses ?? []), ...(status.initContainerStatuses ?? [])];
  const infeasible = status.conditions?.some(
    ({ type, reason }) => type === 'PodResizePending' && reason === 'Infeasible',
  );
  function held(container: Container): Container {
    const { resources, allocatedResources } = statuses.find(({ name }) => name === container.name) ?? {};
    if (!resources) return container;
    const wanted = infeasible ? undefined : container.resources;
    const requests = largest([wanted?.requests, resources.requests, allocatedResources].map(amountsOf));
    const limits = largest([wanted?.limits, resources.limits].map(amountsOf));
    return { ...container, resources: { requests: listOf(requests), limits: listOf(limits) } };
  }
  return {
    ...spec,
    containers: (spec.containers ?? []).map(held),
    initContainers: spec.initContainers?.map(held),
  };
}

function computeUsage(pod: Pod): Amounts {
  const spec = heldSpec(pod);
  const overhead = amountsOf(spec.overhead);
  const requests = sum([podTotal(spec, 'requests'), overhead]);
  const ownLimits = podTotal(spec, 'limits');
  const limits = sum([ownLimits, only(overhead, (name) => ownLimits.has(name))]);
  const named = new Map(requests);
  for (const [name, amount] of requests) named.set(`requests.${name}`, amount);
  for (const [name, amount] of limits) named.set(`limits.${name}`, amount);
  return only(named, (name) => meaningOf(name) !== undefined);
}

/** A pod whose node never confirms its end does not hold its share for ever. */
function lapsesAt({ metadata: { deletionTimestamp, deletionGracePeriodSeconds } }: Pod): number | undefined {
  if (!deletionTimestamp || deletionGracePeriodSeconds === undefined) return undefined;
  return Date.parse(deletionTimestamp) + Number(deletionGracePeriodSeconds) * 1000;
}

const isTerminating = ({ spec }: Pod) => spec?.activeDeadlineSeconds !== undefined;

function looksAcrossNamespaces({ affinity }: PodSpec): boolean {
  return [affinity?.podAffinity, affinity?.podAntiAffinity]
    .flatMap((rules) => [
      ...(rules?.requiredDuringSchedulingIgnoredDuringExecution ?? []),
      ...(rules?.preferredDuringSchedulingIgnoredDuringExecution ?? []).map((each) => each.podAffinityTerm),
    ])
    .some((term) => term.namespaces?.length || term.namespaceSelector);
}

export const pods: Evaluator<Pod> = {
  measures: (name) => name === 'pods' || name === 'count/pods' || meaningOf(name) !== undefined,
  usage(pod, now) {
    const phase = pod.status?.phase;
    const isOver = phase === 'Succeeded' || phase === 'Failed' || now >= (lapsesAt(pod) ?? Infinity);
    const usage = new Map([['count/pods', ONE]]);
    return isOver ? usage : sum([usage.set('pods', ONE), computeUsage(pod)]);
  },
  lapsesAt,
  isIn(scope, pod) {
    const { spec = NO_SPEC } = pod;
    switch (scope.scopeName) {
      case 'Terminating':
        return isTerminating(pod);
      case 'NotTerminating':
        return !isTerminating(pod);
      case 'BestEffort':
        return pod.status?.qosClass === 'BestEffort';
      case 'NotBestEffort':
        return pod.status?.qosClass !== 'BestEffort';
      case 'PriorityClass':
        return selectsClass(scope, [spec.priorityClassName]);
      case 'CrossNamespacePodAffinity':
        return looksAcrossNamespaces(spec);
      default:
        return false;
    }
  },
  weighsUpdate: (subresource, pod, old) =>
    subresource === 'resize' || (!subresource && isTerminating(pod) !== isTerminating(old)),
  omissions(names, { spec = NO_SPEC }) {
    if (spec.resources?.requests || spec.resources?.limits) return undefined;
    const gaps = names.flatMap((name) => {
      const { bound = 'requests', resource } = meaningOf(name) ?? {};
      if (resource !== 'cpu' && resource !== 'memory') return [];
      const silent = [...(spec.initContainers ?? []), ...(spec.containers ?? [])].filter(
        ({ resources }) => resources?.[bound]?.[resource] === undefined,
      );
      const containers = silent.map((container) => container.name).sort();
      return containers.length > 0 ? `${name} for: ${containers.join(',')}` : [];
    });
    return gaps.length > 0 ? `must specify ${gaps.join('; ')}` : undefined;
  },
};
