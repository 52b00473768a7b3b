import type { MutatingWebhook as Webhook } from '../../../generated/definitions/io.k8s.api.admissionregistration.v1/types.js';
import type { AdmissionRequest } from '../../../runtime/admission.js';
import type { Expression } from '../../../runtime/cel/admission/compile.js';
import { badRequest, forbidden } from '../../../runtime/errors/status-error.js';
import { qualifiedName } from '../../../runtime/meta/names.js';
import { cached, lazy } from '../../../runtime/values/lazy.js';
import { quote } from '../../../runtime/values/quote.js';
import { Webhooks } from '../../webhooks/client.js';
import { matcherOf } from '../matching/matcher.js';
import { wireView, type WireView } from '../matching/wire.js';
import type { AdmissionContext } from '../plugin.js';
import type { FindCredentials } from './credentials.js';
import { CallFailure, webhookError } from './failure.js';
import { webhookMetrics } from './metrics.js';
import { denial, makeReview, readAnswer, type Answer } from './review.js';

const matchConditionCode = lazy(() => import('../expressions/match-conditions.js'));

/** Room for a patch that replaces the largest object, in base64. */
const MAX_ANSWER_BYTES = 8 * 1024 * 1024;

/** A webhook, and a request that is for it. */
export interface Call {
  readonly webhook: Webhook;
  readonly request: AdmissionRequest;
  readonly view: WireView;
}

/** What mutating and validating webhooks have in common: who is called, and how. */
export class Caller {
  readonly #connections: Webhooks;
  readonly #record: ReturnType<typeof webhookMetrics>;
  readonly #conditions = new WeakMap<Webhook, Expression[]>();

  constructor(
    private readonly context: AdmissionContext,
    private readonly credentials: FindCredentials | undefined,
  ) {
    this.#connections = new Webhooks(context);
    this.#record = webhookMetrics(context.metrics);
    context.signal.addEventListener('abort', () => this.#connections.close());
  }

  /** Tells of each webhook whether the request, as it then is, is for it. */
  selector(request: AdmissionRequest): (webhook: Webhook) => Promise<Call | undefined> {
    const matcher = matcherOf(request, this.context.scheme);
    return async (webhook) => {
      const { rules: resourceRules, matchPolicy, namespaceSelector, objectSelector } = webhook;
      if (!resourceRules?.length) return undefined;
      const target = await matcher.match({ resourceRules, matchPolicy, namespaceSelector, objectSelector });
      const call = target && { webhook, request, view: await wireView(request, target) };
      return call && (await this.#meetsConditions(call)) ? call : undefined;
    };
  }

  /** Resolves with an answer that allows the request. It throws a denial, or a `CallFailure`. */
  async ask(call: Call, mutates: boolean): Promise<Answer> {
    const start = performance.now();
    try {
      const answer = await this.#ask(call, mutates);
      this.#record(call, mutates, start);
      return answer;
    } catch (error) {
      this.#record(call, mutates, start, error);
      throw error;
    }
  }

  async #ask(call: Call, mutates: boolean): Promise<Answer> {
    const { webhook, request } = call;
    if (request.dryRun && !webhook.sideEffects.startsWith('None'))
      throw badRequest(`admission webhook ${quote(webhook.name)} does not support dry run`);
    const answer = await this.#exchange(call, mutates);
    for (const [name, value] of Object.entries(answer.auditAnnotations)) {
      const key = `${webhook.name}/${name}`;
      if (qualifiedName(key).length === 0) request.annotate(key, value);
    }
    for (const warning of answer.warnings) if (warning) request.warn(warning);
    if (!answer.allowed) throw denial(webhook.name, answer.status);
    return answer;
  }

  /** Throws unless the failure policy forgives the error. If it does, the audit event says so under `key`. */
  forgive({ webhook, request }: Call, error: unknown, key: string): void {
    if (!(error instanceof CallFailure)) throw error;
    const message = `failed calling webhook ${quote(webhook.name)}: ${error.message}`;
    if (webhook.failurePolicy !== 'Ignore') throw webhookError(message);
    this.context.logger.info('a webhook failed, and its failure policy admits the request', {
      error: message,
    });
    request.annotate(`failed-open.${key}`, webhook.name);
  }

  async #exchange({ webhook, view }: Call, mutates: boolean): Promise<Answer> {
    const { clientConfig, timeoutSeconds = 10 } = webhook;
    let fault = 'could not create admission objects';
    try {
      const review = makeReview(webhook.admissionReviewVersions ?? [], view);
      fault = 'failed to call webhook';
      const credentials = await this.credentials?.(clientConfig);
      const options = { maxBytes: MAX_ANSWER_BYTES, timeoutSeconds, credentials };
      const text = await this.#connections.post(clientConfig, review.body, options);
      fault = 'received invalid webhook response';
      return readAnswer(text, review, mutates);
    } catch (error) {
      // A call that the shutdown cut off is no fault of the webhook's, and must not admit the request.
      this.context.signal.throwIfAborted();
      throw new CallFailure(fault, error);
    }
  }

  async #meetsConditions({ webhook, request, view }: Call): Promise<boolean> {
    if (!webhook.matchConditions?.length) return true;
    const { compileMatchConditions, meetsConditions } = await matchConditionCode();
    const conditions = cached(this.#conditions, webhook, () =>
      compileMatchConditions(webhook.matchConditions),
    );
    const { authorize } = this.context;
    const outcome = await meetsConditions(conditions, { ...view, admission: request, authorize });
    if (typeof outcome === 'boolean') return outcome;
    if (webhook.failurePolicy === 'Ignore') return false;
    throw forbidden(request.resource, request.name, outcome.error);
  }
}
