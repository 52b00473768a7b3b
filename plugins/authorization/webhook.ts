import type { Attributes, ResourceAttributes, Verdict } from '../../runtime/access.js';
import { messageOf } from '../../runtime/errors/message.js';
import type { Term } from '../../runtime/selectors/structured.js';
import { isObject, type Json } from '../../runtime/values/json.js';
import { verdictCache } from '../webhooks/verdict-cache.js';
import type { Webhook } from '../webhooks/webhook.js';
import type { Mode } from './union.js';

interface WebhookModeOptions {
  readonly version: 'v1' | 'v1beta1';
  /** How many milliseconds an answer that allows is kept. */
  readonly authorizedTtl: number;
  /** The same for any other answer. */
  readonly unauthorizedTtl: number;
  readonly now?: () => number;
}

const KIND = 'SubjectAccessReview';
const OPERATORS = new Map([
  ['in', 'In'],
  ['notin', 'NotIn'],
  ['exists', 'Exists'],
  ['absent', 'DoesNotExist'],
]);

const withoutEmpty = (object: object) =>
  Object.fromEntries(Object.entries(object).filter(([, value]) => value));
const selectorOf = (requirements: Term[]) => requirements.length > 0 && { requirements };

/** A review cannot spell `>` and `<`. Leaving such a term out only widens the question. */
function resourceAttributesOf(verb: string, resource: ResourceAttributes) {
  const { namespace, group, version, plural, subresource, name, fields = [], labels = [] } = resource;
  const fieldSelector = selectorOf(
    fields.map(({ field, negated, value }) => ({
      key: field,
      operator: negated ? 'NotIn' : 'In',
      values: [value],
    })),
  );
  const labelSelector = selectorOf(
    labels.flatMap(({ key, operator: word, values }) => {
      const operator = OPERATORS.get(word);
      return operator ? { key, operator, values: values.length > 0 ? [...values] : undefined } : [];
    }),
  );
  return withoutEmpty({
    namespace,
    verb,
    group,
    version,
    resource: plural,
    subresource,
    name,
    fieldSelector,
    labelSelector,
  });
}

function specOf({ user, verb, path, resource }: Attributes, version: string) {
  return withoutEmpty({
    resourceAttributes: resource && resourceAttributesOf(verb, resource),
    nonResourceAttributes: !resource && withoutEmpty({ path, verb }),
    user: user.name,
    [version === 'v1' ? 'groups' : 'group']: user.groups.length > 0 && user.groups,
    extra: user.extra,
    uid: user.uid,
  });
}

function verdictOf(answer: Json | undefined, apiVersion: string): Verdict {
  const isReview =
    isObject(answer) && (answer.kind || KIND) === KIND && (answer.apiVersion || apiVersion) === apiVersion;
  const status = isReview && (answer.status ?? {});
  if (!isObject(status)) throw new Error(`the webhook's answer is not a ${KIND} of ${apiVersion}`);
  const [allowed, denied] = [status.allowed ?? false, status.denied ?? false];
  if (typeof allowed !== 'boolean' || typeof denied !== 'boolean')
    throw new Error("the webhook's status.allowed and status.denied must be booleans");
  const reason = typeof status.reason === 'string' ? status.reason : undefined;
  if (!denied) return { decision: allowed ? 'allow' : 'none', reason };
  const error = allowed ? 'webhook subject access review returned both allow and deny response' : undefined;
  return { decision: 'deny', reason, error };
}

/** Asks another server with a SubjectAccessReview. A call that fails allows nothing, and is not remembered. */
export function webhookMode({ plugin, post }: Webhook, options: WebhookModeOptions): Mode {
  const { version, authorizedTtl, unauthorizedTtl, now } = options;
  const apiVersion = `authorization.k8s.io/${version}`;
  const remembered = verdictCache<Verdict>({
    lifetime: ({ decision }) => (decision === 'allow' ? authorizedTtl : unauthorizedTtl),
    now,
  });
  return {
    plugins: [plugin],
    async authorize(attributes) {
      const spec = specOf(attributes, version);
      const review = JSON.stringify({
        kind: KIND,
        apiVersion,
        metadata: {},
        spec,
        status: { allowed: false },
      });
      try {
        return await remembered(review, async () => verdictOf(await post(review), apiVersion));
      } catch (error) {
        return { decision: 'none', error: messageOf(error) };
      }
    },
    rulesFor: () => ({
      resourceRules: [],
      nonResourceRules: [],
      incomplete: true,
      error: 'webhook authorizer does not support user rule resolution',
    }),
  };
}
