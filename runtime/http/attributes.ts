import type { Attributes, ResourceAttributes, User } from '../access.js';
import { pathSegment } from '../meta/names.js';
import { parseFieldSelector } from '../selectors/fields.js';
import { parseLabelSelector } from '../selectors/labels.js';
import type { RequestInfo, Target } from './request-info.js';

const SELECTING_VERBS = ['list', 'watch', 'deletecollection'];

/** A selector that does not parse narrows nothing here. The handler refuses it. */
function parsed<T>(parse: (text: string) => T, text: string | null): T | undefined {
  try {
    return text ? parse(text) : undefined;
  } catch {
    return undefined;
  }
}

function resourceOf({ verb, query }: RequestInfo, target: Target): ResourceAttributes {
  const { group, version, plural, subresource, name } = target;
  // A namespace counts as being inside itself.
  const namespace = target.namespace || (!group && plural === 'namespaces' ? name : '');
  if (!SELECTING_VERBS.includes(verb)) return { group, version, plural, subresource, namespace, name };
  const labels = parsed(parseLabelSelector, query.get('labelSelector'));
  const fields = parsed(parseFieldSelector, query.get('fieldSelector'));
  const selected = fields?.find(
    ({ field, negated, value }) => field === 'metadata.name' && !negated && pathSegment(value).length === 0,
  );
  const only = name || (verb === 'deletecollection' ? '' : (selected?.value ?? ''));
  return { group, version, plural, subresource, namespace, name: only, labels, fields };
}

/** A request as authorizers, audit and flow control see it. A list or watch that selects one name is of that name. */
export function attributesOf(user: User, info: RequestInfo): Attributes {
  const { verb, path, target } = info;
  return { user, verb, path, resource: target && resourceOf(info, target) };
}
