import { jsonTypeOf, printJson } from '../codecs/json.js';
import * as field from '../errors/field.js';
import { badRequest, invalid, notFound } from '../errors/status-error.js';
import { authorizeCreate } from '../filters/authorization.js';
import { readBody } from '../http/body.js';
import type { Kind } from '../kind.js';
import type { ApiObject } from '../meta/types.js';
import { contentTypeOf, JSON_PATCH, STRATEGIC_PATCH } from '../negotiation/media-types.js';
import { objectReply } from '../negotiation/reply.js';
import { applyJsonPatch, parseJsonPatch } from '../patch/json-patch.js';
import { applyMergePatch, parseMergePatch } from '../patch/merge-patch.js';
import { applyStrategicPatch, parseStrategicPatch } from '../patch/strategic-patch.js';
import type { Update, Updater } from '../registry/rest.js';
import type { Handler } from '../routing/route.js';
import { goFormat } from '../values/go-format.js';
import { deepCopy, isObject, type Json } from '../values/json.js';
import { applying } from './apply.js';
import { checkTypeMeta, decodeChecked, duplicateComplaints, requireKind, rewording } from './decode.js';
import { writeOptions, type WriteOptions } from './options.js';

/** Changes an object, perhaps in place. It can be used again. */
type Edit = (target: ApiObject) => Json;

function parseEdit(kind: Kind, type: string, text: string, duplicates: string[]): Edit {
  if (type === STRATEGIC_PATCH) {
    const changes = parseStrategicPatch(text, duplicates);
    return (target) => applyStrategicPatch(target, changes, kind.linked(), kind.dialect);
  }
  if (type === JSON_PATCH) {
    const operations = parseJsonPatch(text, duplicates);
    return (target) => applyJsonPatch(target, operations);
  }
  const merge = parseMergePatch(text, duplicates);
  return (target) => applyMergePatch(target, merge);
}

function editing(endpoint: Updater, type: string, body: Buffer, options: WriteOptions): Update {
  const duplicates: string[] = [];
  const edit = parseEdit(endpoint.kind, type, body.toString(), duplicates);

  async function decode(patched: Json): Promise<ApiObject> {
    if (!isObject(patched)) throw badRequest(`the patch leaves a JSON ${jsonTypeOf(patched)}, not an object`);
    requireKind(patched, endpoint.kind, () => printJson(patched));
    checkTypeMeta(patched, endpoint.kind);
    return decodeChecked(endpoint, patched, options, duplicateComplaints(duplicates));
  }

  return {
    ifMissing: 'fail',
    produce(old) {
      if (!old) throw notFound(endpoint.resource, options.request.name);
      const patched = edit(deepCopy(old));
      // Decoding prunes in place, so the refusal quotes a result that is made anew.
      const quoted = () =>
        type === STRATEGIC_PATCH
          ? goFormat(parseStrategicPatch(body.toString()))
          : printJson(edit(deepCopy(old)));
      const refuse = (why: string) =>
        invalid({ group: '', kind: '' }, '', [field.invalid('patch', quoted(), why)]);
      return rewording(() => decode(patched), refuse);
    },
  };
}

export function patch(endpoint: Updater): Handler {
  return {
    endpoint,
    async serve(ctx, target) {
      const reply = objectReply(ctx, endpoint);
      const options = writeOptions(ctx, target, 'PatchOptions');
      const body = await readBody(ctx.req);
      ctx.state.witness?.receivedPatch(body);
      const change = options.request.applies
        ? { approveCreate: () => authorizeCreate(ctx), ...(await applying(endpoint, body, options)) }
        : editing(endpoint, contentTypeOf(ctx), body, options);
      const { object, created } = await endpoint.update(options.request, change);
      await reply(created ? 201 : 200, object);
    },
  };
}
