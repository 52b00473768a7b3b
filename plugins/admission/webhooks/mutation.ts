import type { AdmissionRequest } from '../../../runtime/admission.js';
import type { ApiObject } from '../../../runtime/meta/types.js';
import { applyJsonPatch, parseJsonPatch, RejectedOperation } from '../../../runtime/patch/json-patch.js';
import { deepCopy, deepEqual, isObject } from '../../../runtime/values/json.js';
import { quote } from '../../../runtime/values/quote.js';
import type { Call, Caller } from './caller.js';
import { CallFailure, webhookError } from './failure.js';
import type { Answer } from './review.js';
import type { Configuration } from './step.js';

/** What lasts from a request's first pass to its second. Webhooks are known by configuration and name. */
class History {
  /** Those with `IfNeeded` that have been called. */
  readonly called = new Set<string>();
  /** Those of them after whose call the object has changed. */
  readonly due = new Set<string>();
  /** The object as the first pass left it. */
  output: ApiObject | undefined;

  static of({ reinvocation: { state } }: AdmissionRequest): History {
    const kept = state.get(History);
    const history = kept instanceof History ? kept : new History();
    state.set(History, history);
    return history;
  }

  noteChange(): void {
    for (const id of this.called) this.due.add(id);
  }
}

function patchOf({ patch, patchType = '' }: Answer) {
  if (!patch) return [];
  if (patchType !== 'JSONPatch') throw new CallFailure('unsupported patch type', quote(patchType));
  try {
    return parseJsonPatch(patch);
  } catch (error) {
    throw new CallFailure('received undecodable patch in webhook response', error);
  }
}

/** Resolves with whether the object has changed. No failure policy forgives a patch that does not fit. */
async function applyAnswer({ webhook, request, view }: Call, answer: Answer): Promise<boolean> {
  const patch = patchOf(answer);
  if (patch.length === 0) return false;
  if (!view.object) {
    throw webhookError(
      `admission webhook ${quote(webhook.name)} attempted to modify the object, which is not supported for this operation`,
    );
  }
  const before = deepCopy(request.object);
  try {
    const patched = applyJsonPatch(deepCopy(view.object), patch);
    if (!isObject(patched)) throw new Error('the patch leaves no object');
    await request.replaceObject(patched);
  } catch (error) {
    throw webhookError(error instanceof RejectedOperation ? error.why : error);
  }
  return !deepEqual(before, request.object);
}

/** Calls the webhooks in turn, each with what the one before has made of the object. */
export async function dispatch(
  request: AdmissionRequest,
  configurations: readonly Configuration[],
  caller: Caller,
): Promise<void> {
  const { again } = request.reinvocation;
  const history = History.of(request);
  if (again && !deepEqual(history.output, request.object)) history.noteChange();
  const select = caller.selector(request);
  const listed = configurations.flatMap(({ metadata, webhooks }) =>
    (webhooks ?? []).map((webhook) => ({ configuration: metadata.name, webhook })),
  );
  for (const [index, { configuration, webhook }] of listed.entries()) {
    const id = `${configuration}/${webhook.name}`;
    const call = (!again || history.due.has(id)) && (await select(webhook));
    if (!call) continue;
    const key = `mutation.webhook.admission.k8s.io/round_${Number(again)}_index_${index}`;
    let mutated = false;
    try {
      mutated = await applyAnswer(call, await caller.ask(call, true));
    } catch (error) {
      caller.forgive(call, error, key);
    } finally {
      request.annotate(key, JSON.stringify({ configuration, webhook: webhook.name, mutated }));
    }
    if (mutated) {
      history.noteChange();
      request.reinvocation.request();
    }
    if (webhook.reinvocationPolicy === 'IfNeeded') history.called.add(id);
  }
  if (!again && history.called.size > 0) history.output = deepCopy(request.object);
}
