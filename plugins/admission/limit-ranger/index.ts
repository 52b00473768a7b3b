import type { LimitRange, PersistentVolumeClaim, Pod } from '../../../generated/core/v1/types.js';
import type { AdmissionPlugin, AdmissionRequest } from '../../../runtime/admission.js';
import { forbidden } from '../../../runtime/errors/status-error.js';
import type { Resource } from '../../../runtime/meta/types.js';
import { mirror } from '../../stored/mirror.js';
import type { AdmissionContext } from '../plugin.js';
import { claimViolations, podViolations } from './bounds.js';
import { fillDefaults } from './defaults.js';

/** Only a resize changes a pod's resources, and nothing holds up an object that is on its way out. */
function isJudged({ resource, subresource, oldObject }: AdmissionRequest): boolean {
  if (oldObject?.metadata.deletionTimestamp) return false;
  if (resource.plural === 'pods' && oldObject) return subresource === 'resize';
  return !subresource;
}

// The plugin sees these two kinds alone.
const isPod = (object: Resource): object is Pod => object.kind === 'Pod';
const isClaim = (object: Resource): object is PersistentVolumeClaim =>
  object.kind === 'PersistentVolumeClaim';

function violationsOf(object: Resource, { spec }: LimitRange): string[] {
  return (spec?.limits ?? []).flatMap((item) => {
    if (isPod(object)) return podViolations(object, item);
    return isClaim(object) ? claimViolations(object, item) : [];
  });
}

/** Gives containers the defaults of their namespace's LimitRanges, and keeps pods and claims within their bounds. */
export default async function limitRanger(context: AdmissionContext): Promise<AdmissionPlugin> {
  const rangesIn = await mirror<LimitRange>(context, { group: '', plural: 'limitranges' });
  return {
    mutate(request) {
      const object: Resource | undefined = request.object;
      if (!object || !isPod(object) || !isJudged(request)) return;
      for (const range of rangesIn(request.namespace)) fillDefaults(object, range);
    },
    validate(request) {
      const { object, resource, namespace, name } = request;
      if (!object || !isJudged(request)) return;
      for (const range of rangesIn(namespace)) {
        const violations = [...new Set(violationsOf(object, range))];
        const all = violations.join(', ');
        if (all) throw forbidden(resource, name, violations.length > 1 ? `[${all}]` : all);
      }
    },
  };
}
