import * as field from '../errors/field.js';
import { badRequest, detailsOf } from '../errors/status-error.js';
import { readBody } from '../http/body.js';
import type { Exchange } from '../http/exchange.js';
import { flag } from '../http/request-info.js';
import { deleteOptionsKind } from '../meta/kinds.js';
import type { DeleteOptions, Status } from '../meta/types.js';
import { BODY_TYPES, contentTypeOf } from '../negotiation/media-types.js';
import { listReply, objectReply, sendStatus } from '../negotiation/reply.js';
import type { CollectionDeleter, Deleter } from '../registry/rest.js';
import { checkContentType } from '../routing/dispatch.js';
import type { Handler } from '../routing/route.js';
import { openBody } from './decode.js';
import { listOptions } from './list-options.js';
import { checkOptions, dryRunErrors, integer, writeRequest } from './options.js';

const POLICIES = ['Foreground', 'Background', 'Orphan'];

function fromQuery(query: URLSearchParams): DeleteOptions {
  return {
    gracePeriodSeconds: integer(query, 'gracePeriodSeconds'),
    preconditions: {
      uid: query.get('uid') ?? undefined,
      resourceVersion: query.get('resourceVersion') ?? undefined,
    },
    orphanDependents: flag(query, 'orphanDependents'),
    propagationPolicy: query.get('propagationPolicy') ?? undefined,
    dryRun: query.getAll('dryRun'),
  };
}

async function fromBody(ctx: Exchange, body: Buffer): Promise<DeleteOptions> {
  checkContentType(ctx, BODY_TYPES);
  const { value, complete } = await openBody(body, contentTypeOf(ctx), deleteOptionsKind);
  if (value.kind && value.kind !== 'DeleteOptions')
    throw badRequest('decoded object cannot be converted to DeleteOptions');
  complete?.();
  deleteOptionsKind.normalize(value);
  ctx.state.witness?.received(value);
  // Normalizing has checked the type of every field.
  return value as DeleteOptions;
}

export function checkDeleteOptions(options: DeleteOptions): void {
  const { propagationPolicy: policy, orphanDependents, dryRun = [] } = options;
  const errors: field.FieldError[] = [];
  if (policy !== undefined && orphanDependents !== undefined) {
    errors.push(
      field.invalid(
        'propagationPolicy',
        policy,
        'orphanDependents and deletionPropagation cannot be both set',
      ),
    );
  }
  if (policy !== undefined && !POLICIES.includes(policy)) {
    errors.push(field.notSupported('propagationPolicy', policy, [...POLICIES, 'nil']));
  }
  checkOptions('DeleteOptions', [...errors, ...dryRunErrors(dryRun)]);
}

/** A body, if there is one, takes the place of the query. */
async function deleteOptions(ctx: Exchange): Promise<DeleteOptions> {
  const body = await readBody(ctx.req);
  const options = body.length > 0 ? await fromBody(ctx, body) : fromQuery(ctx.state.info.query);
  checkDeleteOptions(options);
  return options;
}

export function remove(endpoint: Deleter): Handler {
  return {
    endpoint,
    async serve(ctx, target) {
      const reply = objectReply(ctx, endpoint);
      const options = await deleteOptions(ctx);
      const { object, gone } = await endpoint.delete(writeRequest(ctx, target, { ...options }), options);
      if (!gone) return reply(options.orphanDependents === false ? 202 : 200, object);
      if (endpoint.returnsDeleted) return reply(200, object);
      const details = { ...detailsOf(endpoint.resource, target.name), uid: object.object.metadata.uid };
      const status: Status = { kind: 'Status', apiVersion: 'v1', metadata: {}, status: 'Success', details };
      await sendStatus(ctx, 200, status);
    },
  };
}

export function removeCollection(endpoint: CollectionDeleter): Handler {
  return {
    endpoint,
    async serve(ctx, target) {
      const reply = listReply(ctx, endpoint);
      const { query } = ctx.state.info;
      // Unlike a list, a delete takes a bare resource version to mean exactly that one.
      const selection = {
        ...listOptions(query),
        exact: query.get('resourceVersionMatch') !== 'NotOlderThan',
      };
      const options = await deleteOptions(ctx);
      const request = writeRequest(ctx, target, { ...options });
      await reply(await endpoint.deleteCollection(request, options, selection));
    },
  };
}
