// A request as webhooks and expressions see it.
import type { AdmissionRequest } from '../../../runtime/admission.js';
import { apiVersionOf, type ApiObject, type GroupVersionKind } from '../../../runtime/meta/types.js';
import type { JsonObject } from '../../../runtime/values/json.js';
import { isOfNamespace } from './matcher.js';
import type { Target } from './rules.js';

export interface WireView {
  /** The `request` of an AdmissionReview, less its uid and its objects. */
  readonly request: JsonObject;
  /** In the target's version. They may be the request's own, so change neither. */
  readonly object: ApiObject | undefined;
  readonly oldObject: ApiObject | undefined;
}

const plainKind = ({ group, version, kind }: GroupVersionKind) => ({ group, version, kind });

function attributesOf(request: AdmissionRequest, target: Target): JsonObject {
  const { resource, subresource, name, operation, user, dryRun, options } = request;
  const resourceIn = ({ version }: Target) => ({ group: resource.group, version, resource: resource.plural });
  const namespace = isOfNamespace(request) ? name : request.namespace;
  const extra = Object.entries(user.extra ?? {}).map(([key, values]) => [key, [...values]]);
  return {
    kind: plainKind(target.kind),
    resource: resourceIn(target),
    requestKind: plainKind(request.kind),
    requestResource: resourceIn(request),
    ...(subresource && { subResource: subresource, requestSubResource: subresource }),
    ...(name && { name }),
    ...(namespace && { namespace }),
    operation,
    userInfo: {
      username: user.name,
      ...(user.uid && { uid: user.uid }),
      ...(user.groups.length > 0 && { groups: [...user.groups] }),
      ...(extra.length > 0 && { extra: Object.fromEntries(extra) }),
    },
    dryRun,
    options: options ?? null,
  };
}

export async function wireView(request: AdmissionRequest, target: Target): Promise<WireView> {
  const convert = (object: ApiObject | undefined) =>
    object && target.version !== request.version
      ? request.convert(object, apiVersionOf(target.kind))
      : object;
  return {
    request: attributesOf(request, target),
    object: await convert(request.object),
    oldObject: await convert(request.oldObject),
  };
}
