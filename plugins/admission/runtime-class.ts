import type { Pod } from '../../generated/core/v1/types.js';
import type { PodSpec } from '../../generated/definitions/io.k8s.api.core.v1/types.js';
import type { RuntimeClass } from '../../generated/node.k8s.io/v1/types.js';
import type { AdmissionPlugin, AdmissionRequest } from '../../runtime/admission.js';
import { getOwn, setOwn } from '../../runtime/values/json.js';
import { compareQuantities, parseQuantity } from '../../runtime/values/quantity.js';
import { quote } from '../../runtime/values/quote.js';
import { findStored } from './find-stored.js';
import type { AdmissionContext } from './plugin.js';
import { widestTolerations } from './widest-tolerations.js';
import { created, refusal } from './written.js';

const CLASSES = { group: 'node.k8s.io', plural: 'runtimeclasses' };

function checkOverhead(
  request: AdmissionRequest,
  own: PodSpec['overhead'] = {},
  fixed: PodSpec['overhead'] = {},
): void {
  const matches = Object.entries(fixed).every(([name, amount]) => {
    const given = getOwn(own, name);
    return (
      given !== undefined &&
      compareQuantities(parseQuantity(String(given)), parseQuantity(String(amount))) === 0
    );
  });
  if (!matches || Object.keys(own).length !== Object.keys(fixed).length)
    throw refusal(request, "pod rejected: Pod's Overhead doesn't match RuntimeClass's defined Overhead");
}

function schedule(
  request: AdmissionRequest,
  spec: PodSpec,
  scheduling: NonNullable<RuntimeClass['scheduling']>,
): void {
  for (const [key, value] of Object.entries(scheduling.nodeSelector ?? {})) {
    const own = getOwn((spec.nodeSelector ??= {}), key) ?? value;
    if (own !== value) {
      const why = `conflict: runtimeClass.scheduling.nodeSelector[${key}] = ${value}; pod.spec.nodeSelector[${key}] = ${own}`;
      throw refusal(request, why);
    }
    setOwn(spec.nodeSelector, key, value);
  }
  spec.tolerations = widestTolerations([...(spec.tolerations ?? []), ...(scheduling.tolerations ?? [])]);
}

/** A new pod takes the overhead, node selector and tolerations of its class. */
export default function runtimeClass({ storage }: AdmissionContext): AdmissionPlugin {
  async function classOf(request: AdmissionRequest, name: string): Promise<RuntimeClass> {
    const found = await findStored<RuntimeClass>(storage, CLASSES, name);
    if (!found) throw refusal(request, `pod rejected: RuntimeClass ${quote(name)} not found`);
    return found;
  }
  return {
    async mutate(request) {
      const spec = created<Pod>(request)?.spec;
      if (!spec?.runtimeClassName) return;
      const { overhead, scheduling } = await classOf(request, spec.runtimeClassName);
      if (overhead) checkOverhead(request, (spec.overhead ??= overhead.podFixed), overhead.podFixed);
      if (scheduling) schedule(request, spec, scheduling);
    },
    async validate(request) {
      const spec = created<Pod>(request)?.spec;
      if (!spec) return;
      const found = spec.runtimeClassName ? await classOf(request, spec.runtimeClassName) : undefined;
      if (found?.overhead) checkOverhead(request, spec.overhead, found.overhead.podFixed);
      else if (spec.overhead)
        throw refusal(
          request,
          'pod rejected: Pod Overhead set without corresponding RuntimeClass defined Overhead',
        );
    },
  };
}
