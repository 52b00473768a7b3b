import type {
  ParamKind,
  ParamRef,
} from '../../../generated/definitions/io.k8s.api.admissionregistration.v1/types.js';
import { loopback } from '../../../runtime/loopback.js';
import type { ApiObject } from '../../../runtime/meta/types.js';
import { Store } from '../../../runtime/registry/store.js';
import type { Scheme } from '../../../runtime/scheme.js';
import { parseLabelSelector } from '../../../runtime/selectors/labels.js';
import { formatLabelSelector } from '../../../runtime/selectors/structured.js';

/** A policy or a binding cannot be used as it stands. Its message is for the client. */
export class Misconfigured extends Error {}

/** Reads the objects of a policy's `paramKind` from storage, so a change counts from the next request on. */
interface ParameterSource {
  readonly namespaced: boolean;
  read(reference: ParamRef, namespace: string): Promise<ApiObject[]>;
}

const WHOLE_LIST = { fields: [], revision: 0, exact: false, limit: 0, continue: '' };

export async function parameterSource(
  scheme: Scheme,
  { apiVersion = '', kind }: ParamKind,
): Promise<ParameterSource> {
  const [version = '', group = ''] = apiVersion.split('/').reverse();
  const resource = scheme.find({ group, version })?.resources.find((each) => each.kind === kind);
  const store = resource && (await scheme.install(resource)).routes[0]?.handler.endpoint;
  if (!resource || !(store instanceof Store))
    throw new Misconfigured(
      `failed to find resource referenced by paramKind: '${group}/${version}, Kind=${kind}'`,
    );
  const objects = loopback<ApiObject>(scheme, { group, version, plural: resource.plural });
  return {
    namespaced: resource.namespaced,
    async read({ name, selector }, namespace) {
      if (name) return [(await objects.find({ namespace, name })) ?? []].flat();
      const labels = parseLabelSelector(formatLabelSelector(selector));
      const found: ApiObject[] = [];
      for await (const slice of (await store.list({ namespace, name: '' }, { ...WHOLE_LIST, labels })).slices)
        for (const { object } of slice) found.push(object);
      return found;
    },
  };
}

/** A policy is evaluated once for each item. One that takes no parameters gets a single absent one. */
export async function parametersOf(
  source: ParameterSource | undefined,
  reference: ParamRef | undefined,
  requestNamespace: string,
): Promise<readonly (ApiObject | undefined)[]> {
  if (!source || !reference) return [undefined];
  const namespace = source.namespaced ? reference.namespace || requestNamespace : '';
  if (source.namespaced && !namespace)
    throw new Misconfigured(
      'cannot use namespaced paramRef in policy binding that matches cluster-scoped resources',
    );
  if (!source.namespaced && reference.namespace)
    throw new Misconfigured('paramRef.namespace must not be provided for a cluster-scoped `paramKind`');
  const found = await source.read(reference, namespace);
  if (found.length === 0 && reference.parameterNotFoundAction === 'Deny')
    throw new Misconfigured('no params found for policy binding with `Deny` parameterNotFoundAction');
  return found;
}
