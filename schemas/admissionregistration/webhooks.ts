// What the two kinds of webhook configuration share.
import { field, type Cells, type FieldError } from 'kindsmith/hooks';
import type { MutatingWebhookConfiguration } from '../../generated/admissionregistration.k8s.io/v1/types.js';
import type { MutatingWebhook as Webhook } from '../../generated/definitions/io.k8s.api.admissionregistration.v1/types.js';
import { dnsSubdomain } from '../../runtime/meta/names.js';
import { checkClientConfig, checkReviewVersions } from '../../runtime/model/checks/conversion.js';
import { Place, Problems } from '../../runtime/model/problems.js';
import { checkEach, checkOneOf } from '../common/checks.js';
import { validateLabelSelector } from '../common/label-selector.js';
import { validateRule } from './rules.js';

type Configuration = Pick<MutatingWebhookConfiguration, 'metadata' | 'webhooks'>;

/** Runs one of the checks that conversion webhooks get too. */
function checkAt<T>(path: string, value: T, check: (value: T, place: Place) => void): FieldError[] {
  const problems = new Problems();
  check(value, Place.root(problems).at(path));
  return problems.all.map(({ error }) => error);
}

function checkName(path: string, name: string): FieldError[] {
  if (!name) return [field.required(path)];
  const complaint = dnsSubdomain(name).join(',');
  if (complaint) return [field.invalid(path, name, complaint)];
  if (name.split('.').length >= 3) return [];
  return [field.invalid(path, name, 'should be a domain with at least three segments separated by dots')];
}

async function checkConditions(path: string, conditions: Webhook['matchConditions']): Promise<FieldError[]> {
  if (!conditions?.length) return [];
  const { validateMatchConditions } = await import('./match-conditions.js');
  return validateMatchConditions(conditions, path);
}

async function checkWebhook(webhook: Webhook, path: string): Promise<FieldError[]> {
  const { sideEffects, timeoutSeconds: seconds = 10, admissionReviewVersions: versions } = webhook;
  const badTimeout = 'the timeout value must be between 1 and 30 seconds';
  return [
    ...checkName(`${path}.name`, webhook.name),
    ...checkEach(`${path}.rules`, webhook.rules, validateRule),
    ...checkOneOf(`${path}.failurePolicy`, webhook.failurePolicy, ['Fail', 'Ignore']),
    ...checkOneOf(`${path}.matchPolicy`, webhook.matchPolicy, ['Equivalent', 'Exact']),
    ...(typeof sideEffects === 'string'
      ? checkOneOf(`${path}.sideEffects`, sideEffects, ['None', 'NoneOnDryRun'])
      : [field.required(`${path}.sideEffects`, 'must specify one of None, NoneOnDryRun')]),
    ...(seconds < 1 || seconds > 30 ? [field.invalid(`${path}.timeoutSeconds`, seconds, badTimeout)] : []),
    ...validateLabelSelector(webhook.namespaceSelector, `${path}.namespaceSelector`),
    ...validateLabelSelector(webhook.objectSelector, `${path}.objectSelector`),
    ...checkOneOf(`${path}.reinvocationPolicy`, webhook.reinvocationPolicy, ['IfNeeded', 'Never']),
    ...checkAt(`${path}.clientConfig`, webhook.clientConfig, checkClientConfig),
    ...(await checkConditions(`${path}.matchConditions`, webhook.matchConditions)),
    ...(versions?.length
      ? checkAt(`${path}.admissionReviewVersions`, versions, checkReviewVersions)
      : [field.required(`${path}.admissionReviewVersions`, 'must specify one of v1, v1beta1')]),
  ];
}

export async function validateWebhooks({ webhooks }: Configuration): Promise<FieldError[]> {
  const errors: FieldError[][] = [];
  const names = new Set<string>();
  for (const [index, webhook] of (webhooks ?? []).entries()) {
    errors.push(await checkWebhook(webhook, `webhooks[${index}]`));
    if (names.has(webhook.name)) errors.push([field.duplicate(`webhooks[${index}].name`, webhook.name)]);
    if (webhook.name) names.add(webhook.name);
  }
  return errors.flat();
}

export const webhookCells = ({ webhooks }: Configuration): Cells => ({ Webhooks: webhooks?.length ?? 0 });
