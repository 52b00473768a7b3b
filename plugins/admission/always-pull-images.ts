import type { Pod } from '../../generated/core/v1/types.js';
import type { PodSpec } from '../../generated/definitions/io.k8s.api.core.v1/types.js';
import type { AdmissionPlugin, AdmissionRequest } from '../../runtime/admission.js';
import { notSupported, summarize } from '../../runtime/errors/field.js';
import { forbidden } from '../../runtime/errors/status-error.js';
import { containersOf } from '../../schemas/core/pod-spec/containers-of.js';
import { writtenSpec } from './pod-write.js';

const imagesOf = (spec: PodSpec) => containersOf(spec).map(([{ image }]) => image);

/** An update that brings no new image is left alone, so that older pods can still be changed. */
function pullingSpec(request: AdmissionRequest): PodSpec | undefined {
  const spec = writtenSpec(request);
  // It sees only pods.
  const old = (request.oldObject as Pod | undefined)?.spec;
  if (!spec || !old) return spec;
  const known = new Set(imagesOf(old));
  return imagesOf(spec).every((image) => known.has(image)) ? undefined : spec;
}

/** Has every image pulled anew, so that a pod needs credentials even for one that its node already holds. */
export default function alwaysPullImages(): AdmissionPlugin {
  return {
    mutate(request) {
      const spec = pullingSpec(request);
      if (!spec) return;
      for (const [container] of containersOf(spec)) container.imagePullPolicy = 'Always';
      for (const { image } of spec.volumes ?? []) if (image) image.pullPolicy = 'Always';
    },
    validate(request) {
      const spec = pullingSpec(request);
      if (!spec) return;
      const check = (path: string, policy = '') =>
        policy === 'Always' ? [] : notSupported(path, policy, ['Always']);
      const errors = [
        ...containersOf(spec, 'spec').flatMap(([each, path]) =>
          check(`${path}.imagePullPolicy`, each.imagePullPolicy),
        ),
        ...(spec.volumes ?? []).flatMap(({ image }, index) =>
          image ? check(`spec.volumes[${index}].image.pullPolicy`, image.pullPolicy) : [],
        ),
      ];
      if (errors.length > 0) throw forbidden(request.resource, request.name, summarize(errors));
    },
  };
}
