import type { Pod } from '../../generated/core/v1/types.js';
import type { PodSpec } from '../../generated/definitions/io.k8s.api.core.v1/types.js';
import type { PriorityClass } from '../../generated/scheduling.k8s.io/v1/types.js';
import type { AdmissionPlugin, AdmissionRequest } from '../../runtime/admission.js';
import { findStored } from './find-stored.js';
import { mirror } from '../stored/mirror.js';
import type { AdmissionContext } from './plugin.js';
import { created, refusal, updated, written } from './written.js';

const CLASSES = { group: 'scheduling.k8s.io', plural: 'priorityclasses' };

function resolve(request: AdmissionRequest, spec: PodSpec, found: PriorityClass | undefined): void {
  const { value = 0, preemptionPolicy = 'PreemptLowerPriority' } = found ?? {};
  const mismatch = (what: string, given: unknown, computed: unknown) =>
    refusal(
      request,
      `the ${what} (${given}) must not be provided in pod spec; priority admission controller computed ${computed} from the given PriorityClass name`,
    );
  if ((spec.priority ??= value) !== value) throw mismatch('integer value of priority', spec.priority, value);
  if ((spec.preemptionPolicy ??= preemptionPolicy) !== preemptionPolicy)
    throw mismatch('string value of PreemptionPolicy', spec.preemptionPolicy, preemptionPolicy);
  spec.priorityClassName = found?.metadata.name;
}

/** A pod's priority comes from its class, and at most one class is the default. */
export default async function priority(context: AdmissionContext): Promise<AdmissionPlugin> {
  const classes = await mirror<PriorityClass>(context, CLASSES);
  // Two writes that race can leave two defaults. The lower then counts.
  const globalDefault = () =>
    classes()
      .filter((each) => each.globalDefault)
      .sort((a, b) => (a.value ?? 0) - (b.value ?? 0))[0];

  return {
    async mutate(request) {
      if (request.resource.plural !== 'pods') return;
      const [pod, old] = updated<Pod>(request);
      if (pod?.spec) {
        pod.spec.priority ??= old?.spec?.priority;
        pod.spec.preemptionPolicy ??= old?.spec?.preemptionPolicy;
      }
      const spec = created<Pod>(request)?.spec;
      if (!spec) return;
      const name = spec.priorityClassName;
      const found = name ? await findStored<PriorityClass>(context.storage, CLASSES, name) : globalDefault();
      if (name && !found) throw refusal(request, `no PriorityClass with name ${name} was found`);
      resolve(request, spec, found);
    },
    validate(request) {
      if (request.resource.plural !== CLASSES.plural || !written<PriorityClass>(request)?.globalDefault)
        return;
      const name = globalDefault()?.metadata.name;
      if (name && (request.operation === 'CREATE' || name !== request.name))
        throw refusal(
          request,
          `PriorityClass ${name} is already marked as default. Only one default can exist`,
        );
    },
  };
}
