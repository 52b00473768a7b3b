// A pod's row in `kubectl get pods`.
import type { Cells, CellsContext } from 'kindsmith/hooks';
import type { Pod } from '../../../generated/core/v1/types.js';
import type {
  ContainerStateTerminated,
  ContainerStatus,
} from '../../../generated/definitions/io.k8s.api.core.v1/types.js';
import { ageOf, orNone } from '../../common/cells.js';
import { conditionOf, hasFinished, holds } from './conditions.js';
import { isSidecar } from './resources.js';

function causeOf({ reason, signal, exitCode }: ContainerStateTerminated): string {
  return reason || (signal ? `Signal:${signal}` : `ExitCode:${exitCode}`);
}

const isServing = ({ ready, state }: ContainerStatus) =>
  Boolean(ready && state?.running && !state.waiting?.reason && !state.terminated);

/** Why the init container at `index` holds up the pod. */
function initSummary({ state }: ContainerStatus, index: number, count: number): string {
  if (state?.terminated) return `Init:${causeOf(state.terminated)}`;
  const reason = state?.waiting?.reason;
  return `Init:${reason && reason !== 'PodInitializing' ? reason : `${index}/${count}`}`;
}

/** The first container that has something to say speaks for the pod, though not to call it complete too soon. */
function mainSummary(pod: Pod, statuses: ContainerStatus[], otherwise: string): string {
  const reasonOf = ({ state }: ContainerStatus) =>
    state?.waiting?.reason || (state?.terminated && causeOf(state.terminated));
  const summary = statuses.map(reasonOf).find(Boolean) ?? otherwise;
  if (summary !== 'Completed') return summary;
  const serving = statuses.some(isServing);
  if (serving && holds(pod, 'Ready')) return 'Running';
  const failed = statuses.find(({ state }) => state?.terminated?.exitCode);
  return (failed && reasonOf(failed)) || (serving ? 'NotReady' : summary);
}

function deletionSummary(pod: Pod): string | undefined {
  if (!pod.metadata.deletionTimestamp) return undefined;
  if (pod.status?.reason === 'NodeLost') return 'Unknown';
  return hasFinished(pod) ? undefined : 'Terminating';
}

function restartsCell(statuses: ContainerStatus[], context: CellsContext): string {
  const count = statuses.reduce((sum, { restartCount }) => sum + restartCount, 0);
  const last = statuses
    .map(({ lastState }) => lastState?.terminated?.finishedAt ?? '')
    .sort()
    .at(-1);
  return count && last ? `${count} (${ageOf(last, context)} ago)` : String(count);
}

function gatesCell(pod: Pod): string {
  const gates = pod.spec?.readinessGates;
  return orNone(
    gates && `${gates.filter(({ conditionType }) => holds(pod, conditionType)).length}/${gates.length}`,
  );
}

export function cells(pod: Pod, context: CellsContext): Cells {
  const { initContainers = [], containers = [], nodeName } = pod.spec ?? {};
  const {
    initContainerStatuses = [],
    containerStatuses = [],
    phase = '',
    reason,
    podIP,
    nominatedNodeName,
  } = pod.status ?? {};
  const sidecarNames = new Set(initContainers.filter(isSidecar).map(({ name }) => name));
  const isUp = ({ name, started }: ContainerStatus) => sidecarNames.has(name) && started;

  const stuckAt = initContainerStatuses.findIndex(
    (each) => each.state?.terminated?.exitCode !== 0 && !isUp(each),
  );
  const stuck = initContainerStatuses[stuckAt];
  const reached = stuck ? initContainerStatuses.slice(0, stuckAt + 1) : initContainerStatuses;
  const initialized = !stuck || holds(pod, 'Initialized');
  const main = initialized ? containerStatuses : [];

  const gated = conditionOf(pod, 'PodScheduled')?.reason === 'SchedulingGated';
  const early = stuck
    ? initSummary(stuck, stuckAt, initContainers.length)
    : gated
      ? 'SchedulingGated'
      : (reason ?? phase);
  const ready =
    reached.filter((each) => isUp(each) && each.ready && each.state?.terminated?.exitCode !== 0).length +
    main.filter(isServing).length;
  const counted = initialized ? [...reached.filter(({ name }) => sidecarNames.has(name)), ...main] : reached;
  return {
    Ready: `${ready}/${containers.length + sidecarNames.size}`,
    Status: deletionSummary(pod) ?? mainSummary(pod, main, early),
    Restarts: restartsCell(counted, context),
    IP: orNone(podIP),
    Node: orNone(nodeName),
    'Nominated Node': orNone(nominatedNodeName),
    'Readiness Gates': gatesCell(pod),
  };
}
