import { resolve } from 'node:path';
import type { AdmissionPlugin, AdmissionRequest } from '../../runtime/admission.js';
import { messageOf } from '../../runtime/errors/message.js';
import { forbidden } from '../../runtime/errors/status-error.js';
import { isObject, type Json } from '../../runtime/values/json.js';
import { checkConnection } from '../webhooks/connection.js';
import { verdictCache } from '../webhooks/verdict-cache.js';
import { webhook } from '../webhooks/webhook.js';
import { configNodeOf } from './config-node.js';
import type { AdmissionContext, PluginConfig } from './plugin.js';
import { writtenSpec } from './pod-write.js';

const AUDIT_PREFIX = 'imagepolicywebhook.image-policy.k8s.io/';

interface Verdict {
  readonly allowed: boolean;
  readonly reason: string;
  readonly annotations: readonly [string, Json | undefined][];
}

function settingsOf(config: PluginConfig | undefined) {
  const fields = ['kubeConfigFile', 'allowTTL', 'denyTTL', 'retryBackoff', 'defaultAllow'] as const;
  const policy = configNodeOf(config, ['imagePolicy']).child('imagePolicy', fields);
  /** -1 turns it off, and 0 asks for the usual. */
  function span(key: (typeof fields)[number], usual: number, most: number): number {
    if (policy.raw(key) === -1) return 0;
    const value = policy.count(key) || usual;
    return value <= most ? value : policy.refuse(key, `must be at most ${most}`);
  }
  return {
    file: resolve(config?.folder ?? '', policy.required('kubeConfigFile')),
    allowMs: span('allowTTL', 300, 1800) * 1000,
    denyMs: span('denyTTL', 30, 1800) * 1000,
    backoffMs: span('retryBackoff', 500, 300_000),
    defaultAllow: policy.flag('defaultAllow'),
  };
}

export const checkConfig = (config: PluginConfig | undefined) =>
  checkConnection('kubeConfigFile', settingsOf(config).file);

/** Nothing for a write that the backend is not asked about. */
function reviewOf(request: AdmissionRequest): string | undefined {
  const spec = writtenSpec(request, ['ephemeralcontainers']);
  if (!spec) return undefined;
  const lists = request.subresource ? [spec.ephemeralContainers] : [spec.containers, spec.initContainers];
  const annotations = Object.entries(request.object?.metadata.annotations ?? {}).filter(([key]) =>
    key.includes('.image-policy.k8s.io/'),
  );
  return JSON.stringify({
    kind: 'ImageReview',
    apiVersion: 'imagepolicy.k8s.io/v1alpha1',
    metadata: {},
    spec: {
      containers: lists.flatMap((list) => (list ?? []).map(({ image }) => ({ image }))),
      annotations: annotations.length > 0 ? Object.fromEntries(annotations) : undefined,
      namespace: request.namespace,
    },
    status: { allowed: false },
  });
}

function verdictOf(answer: Json | undefined): Verdict {
  if (!isObject(answer)) throw new Error("the webhook's answer is not an ImageReview");
  const { allowed, reason, auditAnnotations } = isObject(answer.status) ? answer.status : {};
  return {
    allowed: allowed === true,
    reason: typeof reason === 'string' ? reason : '',
    annotations: isObject(auditAnnotations) ? Object.entries(auditAnnotations) : [],
  };
}

/** Asks a backend whether the images of a pod may run. */
export default async function imagePolicyWebhook({
  config,
  dial,
  tracer,
  signal,
  logger,
  scheme,
}: AdmissionContext): Promise<AdmissionPlugin> {
  const { file, allowMs, denyMs, backoffMs, defaultAllow } = settingsOf(config);
  const backend = webhook({
    name: 'ImagePolicyWebhook',
    flag: 'kubeConfigFile',
    file,
    dial,
    tracer,
    backoffMs,
  });
  await backend.open(signal);
  const cache = verdictCache<Verdict>({
    lifetime: ({ allowed }) => (allowed ? allowMs : denyMs),
    now: scheme.backend.now,
  });

  async function ask(request: AdmissionRequest, review: string): Promise<Verdict> {
    try {
      return await cache(review, async () => verdictOf(await backend.post(review)));
    } catch (error) {
      const why = messageOf(error);
      if (!defaultAllow) throw forbidden(request.resource, request.name, why);
      logger.error('a pod is admitted without a review of its images', { reason: why });
      return { allowed: true, reason: '', annotations: [['failed-open', 'true']] };
    }
  }

  return {
    async validate(request) {
      const review = reviewOf(request);
      if (!review) return;
      const { allowed, reason, annotations } = await ask(request, review);
      for (const [key, value] of annotations)
        if (typeof value === 'string') request.annotate(AUDIT_PREFIX + key, value);
      if (allowed) return;
      const why = reason
        ? `image policy webhook backend denied one or more images: ${reason}`
        : 'one or more images rejected by webhook backend';
      throw forbidden(request.resource, request.name, why);
    },
  };
}
