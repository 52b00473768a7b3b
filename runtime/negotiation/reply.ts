import { parseStoredJson, printJson } from '../codecs/json.js';
import type { Exchange } from '../http/exchange.js';
import { send, sendChunks } from '../http/respond.js';
import type { Kind } from '../kind.js';
import { statusKind } from '../meta/kinds.js';
import type { ApiObject, Status } from '../meta/types.js';
import type { ObjectEndpoint, ObjectList } from '../registry/rest.js';
import type { ServedObject } from '../registry/served-object.js';
import { joinPieces } from '../values/bytes.js';
import type { Json } from '../values/json.js';
import { compactJson, prettyJson, yaml } from './list-layouts.js';
import { BODY_TYPES, JSON_TYPE, PROTOBUF_TYPE } from './media-types.js';
import { encodeStatus, protobufPresenter } from './protobuf.js';
import { negotiate, plainType, wantsPretty } from './representation.js';
import { presenterFor } from './views.js';
import { yamlCodec } from '../codecs/on-demand.js';

async function sendAs(ctx: Exchange, status: number, type: string, value: unknown): Promise<void> {
  const text =
    type === JSON_TYPE
      ? `${printJson(value, wantsPretty(ctx) ? 2 : undefined)}\n`
      : (await yamlCodec()).printYaml(parseStoredJson(printJson(value)));
  await send(ctx, status, type, Buffer.from(text));
}

/** Makes the JSON only for a witness that wants it. */
function show({ state: { witness } }: Exchange, value: unknown): void {
  if (witness?.wantsAnswer) witness.answered(parseStoredJson(printJson(value)));
}

async function parseChunks(source: AsyncIterable<Buffer>): Promise<Json> {
  const chunks: Buffer[] = [];
  for await (const chunk of source) chunks.push(chunk);
  return parseStoredJson(Buffer.concat(chunks).toString());
}

/** A list that can be read more than once. */
async function held(list: ObjectList): Promise<ObjectList> {
  const slices: (readonly ServedObject[])[] = [];
  for await (const slice of list.slices) slices.push(slice);
  return { slices, metadata: list.metadata };
}

/** Sends what has no views, such as a discovery document, as JSON or YAML. */
export function sendValue(ctx: Exchange, status: number, value: unknown): Promise<void> {
  show(ctx, value);
  return sendAs(ctx, status, plainType(ctx), value);
}

export async function sendStatus(ctx: Exchange, code: number, status: Status): Promise<void> {
  ctx.state.witness?.concluded(status);
  const type = plainType(ctx, statusKind);
  if (type === PROTOBUF_TYPE) return send(ctx, code, type, await encodeStatus(status));
  return sendAs(ctx, code, type, status);
}

/** Sends an object that has no views, such as an action's answer. */
export async function sendObject(ctx: Exchange, code: number, kind: Kind, object: ApiObject): Promise<void> {
  show(ctx, object);
  const type = plainType(ctx, kind);
  if (type === PROTOBUF_TYPE) return send(ctx, code, type, (await kind.protobufCodec()).encode(object));
  return sendAs(ctx, code, type, object);
}

/** Settles the form of the answer, so that a request that cannot be answered does nothing. */
export function objectReply(ctx: Exchange, endpoint: ObjectEndpoint) {
  const { type, view } = negotiate(ctx, BODY_TYPES, endpoint.kind);
  const { info, witness } = ctx.state;
  const present = () => presenterFor(endpoint, view, info.query, 'object');
  const presenter = present();
  return async (status: number, object: ServedObject): Promise<void> => {
    if (witness?.wantsAnswer) witness.answered(parseStoredJson((await present().one(object)).toString()));
    if (type === PROTOBUF_TYPE)
      return send(ctx, status, type, (await protobufPresenter(endpoint.kind, view)).one(object));
    const json = await presenter.one(object);
    if (type === JSON_TYPE && !wantsPretty(ctx)) return send(ctx, status, type, joinPieces([json, '\n']));
    return sendAs(ctx, status, type, parseStoredJson(json.toString()));
  };
}

/** The same for a list. Other requests go on while it is made and sent. */
export function listReply(ctx: Exchange, endpoint: ObjectEndpoint) {
  const { type, view } = negotiate(ctx, BODY_TYPES, endpoint.kind);
  const { info, witness, recentItems } = ctx.state;
  const present = () => presenterFor(endpoint, view, info.query, 'list');
  const presenter = present();
  return async (list: ObjectList): Promise<void> => {
    if (witness?.wantsAnswer) {
      list = await held(list);
      witness.answered(await parseChunks(compactJson(present().list(list))));
    }
    if (type === PROTOBUF_TYPE)
      return sendChunks(
        ctx,
        200,
        type,
        (await protobufPresenter(endpoint.kind, view)).list(list, recentItems),
      );
    const shown = presenter.list(list);
    if (type !== JSON_TYPE) return sendChunks(ctx, 200, type, yaml(shown, (await yamlCodec()).printYaml));
    return sendChunks(ctx, 200, type, wantsPretty(ctx) ? prettyJson(shown) : compactJson(shown));
  };
}
