import type { Toleration } from '../../generated/definitions/io.k8s.api.core.v1/types.js';
import type { AdmissionPlugin, AdmissionRequest } from '../../runtime/admission.js';
import { summarize } from '../../runtime/errors/field.js';
import { StatusError } from '../../runtime/errors/status-error.js';
import { UserError } from '../../runtime/errors/user-error.js';
import { deepEqual, getOwn, isNumeric, type Json } from '../../runtime/values/json.js';
import { qosClassOf } from '../../schemas/core/pod/resources.js';
import { validateTolerations } from '../../schemas/core/tolerations.js';
import { ConfigNode } from '../authentication/oidc/config-node.js';
import { configNodeOf } from './config-node.js';
import type { AdmissionContext } from './plugin.js';
import { namespaceAnnotations, writtenSpec } from './pod-write.js';

const DEFAULTS = 'scheduler.alpha.kubernetes.io/defaultTolerations';
const WHITELIST = 'scheduler.alpha.kubernetes.io/tolerationsWhitelist';
const MEMORY_PRESSURE: Toleration = {
  key: 'node.kubernetes.io/memory-pressure',
  operator: 'Exists',
  effect: 'NoSchedule',
};

/** Kubernetes gives these refusals no reason. */
const refusal = (message: string) => new StatusError('', message, undefined, { code: 500 });

function tolerationsOf(list: Json | undefined, path: string): Toleration[] {
  if (list == null) return [];
  if (!Array.isArray(list)) throw new UserError(`${path}: must be a list`);
  const tolerations = list.map((item, index) => {
    const node = new ConfigNode(
      item,
      ['key', 'operator', 'value', 'effect', 'tolerationSeconds'],
      `${path}[${index}]`,
    );
    const seconds = node.raw('tolerationSeconds');
    const [key, operator, value, effect] = (['key', 'operator', 'value', 'effect'] as const).map(
      (name) => node.text(name) || undefined,
    );
    const isWhole = seconds === undefined || (isNumeric(seconds) && Number.isInteger(Number(seconds)));
    return {
      key,
      operator,
      value,
      effect,
      tolerationSeconds: isWhole ? seconds : node.refuse('tolerationSeconds', 'must be a whole number'),
    };
  });
  const errors = validateTolerations(tolerations, path);
  if (errors.length > 0) throw new UserError(summarize(errors));
  // Their operators and effects have just been checked.
  return tolerations as Toleration[];
}

/** Nothing if the annotation is absent, whereas an empty one overrides the cluster's list. */
function annotated(annotations: Record<string, string>, key: string): Toleration[] | undefined {
  const text = getOwn(annotations, key);
  try {
    return text === undefined ? undefined : tolerationsOf(JSON.parse(text || '[]'), key);
  } catch (error) {
    throw refusal(
      error instanceof UserError ? error.message : `${key}: must be a list of tolerations in JSON`,
    );
  }
}

/** Whether `wide` tolerates every taint that `narrow` does, for at least as long. */
function covers(wide: Toleration, narrow: Toleration): boolean {
  if (deepEqual(wide, narrow)) return true;
  const anyValue = wide.operator === 'Exists';
  if (wide.key !== narrow.key && (wide.key || !anyValue)) return false;
  if (wide.effect && wide.effect !== narrow.effect) return false;
  if (
    wide.effect === 'NoExecute' &&
    (narrow.tolerationSeconds ?? Infinity) > (wide.tolerationSeconds ?? Infinity)
  )
    return false;
  return anyValue || (narrow.operator === 'Equal' && (wide.value ?? '') === (narrow.value ?? ''));
}

/** Leaves out each toleration that another covers. */
function withoutCovered(all: readonly Toleration[]): Toleration[] {
  const kept: Toleration[] = [];
  for (const [index, each] of all.entries()) {
    const coveredLater = all.some(
      (other, at) => at > index && covers(other, each) && !deepEqual(other, each),
    );
    if (!coveredLater && !kept.some((other) => covers(other, each))) kept.push({ ...each });
  }
  return kept;
}

function settingsOf(config: AdmissionContext['config']) {
  const root = configNodeOf(config, ['default', 'whitelist']);
  return {
    defaults: tolerationsOf(root.raw('default'), 'default'),
    whitelist: tolerationsOf(root.raw('whitelist'), 'whitelist'),
  };
}

export const checkConfig = settingsOf;

/** Gives new pods the tolerations of their namespace or cluster, and holds all pods to a whitelist. */
export default function podTolerationRestriction({ scheme, config }: AdmissionContext): AdmissionPlugin {
  const { defaults, whitelist } = settingsOf(config);

  async function validate(request: AdmissionRequest): Promise<void> {
    const tolerations = writtenSpec(request)?.tolerations;
    if (!tolerations?.length) return;
    const own = annotated(await namespaceAnnotations(scheme, request.namespace), WHITELIST);
    const allowed = own ?? whitelist;
    if (allowed.length === 0 || tolerations.every((each) => allowed.some((wide) => covers(wide, each))))
      return;
    throw refusal(
      `pod tolerations (possibly merged with namespace default tolerations) conflict with its ${own ? 'namespace' : 'cluster'} whitelist`,
    );
  }

  return {
    async mutate(request) {
      const spec = writtenSpec(request);
      if (!spec) return;
      const added = qosClassOf(spec) === 'BestEffort' ? [] : [MEMORY_PRESSURE];
      if (request.operation === 'CREATE')
        added.unshift(
          ...(annotated(await namespaceAnnotations(scheme, request.namespace), DEFAULTS) ?? defaults),
        );
      if (added.length > 0) spec.tolerations = withoutCovered([...(spec.tolerations ?? []), ...added]);
      await validate(request);
    },
    validate,
  };
}
