// The defaults that depend on other fields. The constant ones are in the schemas.
import type { Container, PodSpec } from '../../../generated/definitions/io.k8s.api.core.v1/types.js';
import { roundResources } from '../resource-names.js';
import { defaultVolumes } from '../volumes/index.js';
import { containersOf } from './containers-of.js';
import { defaultPullPolicy } from './image.js';

function dropStopSignal(container: Container): void {
  const { lifecycle } = container;
  if (lifecycle?.stopSignal === undefined) return;
  delete lifecycle.stopSignal;
  if (!lifecycle.postStart && !lifecycle.preStop) delete container.lifecycle;
}

/** What Pods and templates both get. It also drops the fields whose feature gates are off. */
export function defaultPodSpec(spec: PodSpec | undefined): void {
  if (!spec) return;
  const account = spec.serviceAccountName ?? spec.serviceAccount;
  if (account) spec.serviceAccountName = spec.serviceAccount = account;
  roundResources(spec.overhead);
  roundResources(spec.resources?.limits);
  roundResources(spec.resources?.requests);
  defaultVolumes(spec.volumes);
  delete spec.schedulingGroup;
  for (const [container] of containersOf(spec)) {
    container.imagePullPolicy ??= defaultPullPolicy(container.image);
    roundResources(container.resources?.limits);
    roundResources(container.resources?.requests);
    dropStopSignal(container);
  }
}
