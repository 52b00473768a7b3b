import { randomUUID } from 'node:crypto';
import type { Attributes } from '../../runtime/access.js';
import { parseYaml } from '../../runtime/codecs/yaml.js';
import type { Exchange, Witness } from '../../runtime/http/exchange.js';
import type { Status } from '../../runtime/meta/types.js';
import { deepCopy, isObject, type Json, type JsonObject } from '../../runtime/values/json.js';
import { sourceAddresses, timestamp, userInfo, type AuditEvent, type ObjectReference } from './event.js';
import type { Rule, Stage } from './policy.js';
import { mapObjects, redactAnswer, redactRequest, redactStatus, redactUri } from './redaction.js';

const MAX_USER_AGENT = 1024;

/** What must be noted at once, before the connection can close. */
export function arrivalOf({ req }: Exchange) {
  const given = String(req.headers['audit-id'] ?? '');
  const agent = req.headers['user-agent'] ?? '';
  return {
    id: /^[ -~]{1,256}$/.test(given) ? given : randomUUID(),
    time: timestamp(),
    sourceIPs: sourceAddresses(req),
    userAgent: agent.length > MAX_USER_AGENT ? `${agent.slice(0, MAX_USER_AGENT)}...TRUNCATED` : agent,
  };
}

export type Arrival = ReturnType<typeof arrivalOf>;

function withoutManagedFields(object: Json): Json {
  if (!isObject(object) || !isObject(object.metadata)) return object;
  return { ...object, metadata: { ...object.metadata, managedFields: undefined } };
}

const textOf = (value: Json | undefined) => (typeof value === 'string' && value ? value : undefined);

/** Gathers what a rule wants to know of one request. */
export class RequestRecord implements Witness {
  readonly wantsAnswer: boolean;
  /** Whether the request failed for a reason that is not the client's doing. */
  panicked = false;
  readonly #ctx: Exchange;
  readonly #arrival: Arrival;
  readonly #attributes: Attributes;
  readonly #rule: Rule;
  #metadata: JsonObject = {};
  #request: Json | undefined;
  #answer: Json | undefined;
  #status: Status | undefined;

  constructor(ctx: Exchange, arrival: Arrival, attributes: Attributes, rule: Rule) {
    this.#ctx = ctx;
    this.#arrival = arrival;
    this.#attributes = attributes;
    this.#rule = rule;
    this.wantsAnswer = rule.level === 'RequestResponse';
  }

  received(object: JsonObject): void {
    if (isObject(object.metadata)) this.#metadata = { ...object.metadata };
    if (this.#rule.level !== 'Metadata') this.#request = deepCopy(object);
  }

  receivedPatch(body: Buffer): void {
    if (this.#rule.level === 'Metadata') return;
    try {
      this.#request = parseYaml(body.toString());
    } catch {
      // The handler refuses it, and the event has that refusal.
    }
  }

  answered(value: Json): void {
    if (this.wantsAnswer) this.#answer = value;
  }

  concluded(status: Status): void {
    this.#status = status;
  }

  /** The request as it now stands, unless the rule omits this stage. `code` is that of the response. */
  eventAt(stage: Stage, code?: number): AuditEvent | undefined {
    if (this.#rule.omitStages.includes(stage)) return undefined;
    const { url, state } = this.#ctx;
    const { user, verb, path, resource } = this.#attributes;
    const { id, time, sourceIPs, userAgent } = this.#arrival;
    const { impersonator, impersonationConstraint } = state;
    const status = this.#status && redactStatus(resource, this.#request, this.#status);
    const trim = (body: Json) =>
      this.#rule.omitManagedFields ? mapObjects(body, withoutManagedFields) : body;
    const outcome = { ...status, kind: undefined, apiVersion: undefined, metadata: {}, code };
    const answer = this.#answer && trim(redactAnswer(resource, this.#answer));
    return {
      kind: 'Event',
      apiVersion: 'audit.k8s.io/v1',
      level: this.#rule.level,
      auditID: id,
      stage,
      requestURI: redactUri(url, path),
      verb,
      user: userInfo(user),
      impersonatedUser: impersonator && userInfo(state.user),
      authenticationMetadata: impersonationConstraint ? { impersonationConstraint } : undefined,
      sourceIPs,
      userAgent: userAgent || undefined,
      objectRef: this.#reference(),
      responseStatus: code === undefined ? undefined : outcome,
      requestObject: this.#request && trim(redactRequest(resource, this.#request)),
      responseObject: this.wantsAnswer ? (status ?? answer) : undefined,
      requestReceivedTimestamp: time,
      stageTimestamp: stage === 'RequestReceived' ? time : timestamp(),
      annotations: this.#annotations(),
    };
  }

  /** The body fills in what the path leaves open. */
  #reference(): ObjectReference | undefined {
    const { resource } = this.#attributes;
    const sent = this.#metadata;
    return (
      resource && {
        resource: resource.plural,
        namespace: resource.namespace || textOf(sent.namespace),
        name: resource.name || textOf(sent.name),
        uid: textOf(sent.uid),
        apiGroup: resource.group || undefined,
        apiVersion: resource.version,
        resourceVersion: textOf(sent.resourceVersion),
        subresource: resource.subresource || undefined,
      }
    );
  }

  #annotations(): AuditEvent['annotations'] {
    const { verdict, annotations } = this.#ctx.state;
    if (!verdict) return annotations;
    return {
      ...annotations,
      'authorization.k8s.io/decision': verdict.decision === 'allow' ? 'allow' : 'forbid',
      'authorization.k8s.io/reason': verdict.reason ?? '',
    };
  }
}
