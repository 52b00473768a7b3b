import { didYouMean } from '../../runtime/errors/suggest.js';
import { STREAM_SUBRESOURCES } from '../../runtime/http/request-info.js';
import type { ResourceRegistration, Scheme } from '../../runtime/scheme.js';
import { quote } from '../../runtime/values/quote.js';
import { FaultError, losesAnswer, unknownWord, verbsOf, type Fault } from './fault.js';

/** A resource or one of its subresources. */
interface Endpoint {
  readonly subresource: string;
  readonly verbs: readonly string[];
}

const neverFires = (why: string) => new FaultError(`it can never fire: ${why}`);

function unknownResource(word: string, served: readonly ResourceRegistration[], group?: string): FaultError {
  const meant = served.find(({ kind, singular, plural, shortNames = [] }) =>
    [kind, singular, plural, ...shortNames].includes(word.split(/[./]/, 1)[0] ?? ''),
  );
  const plurals = served.map(({ plural }) => plural);
  const hint = meant
    ? `Write the plural alone, ${quote(meant.plural)}; "group" and "subresource" are keys of their own`
    : (didYouMean(word, plurals) ?? 'A custom resource is known once its CRD is established');
  const where = group === undefined ? '' : ` in the group ${quote(group)}`;
  return new FaultError(`unknown resource ${quote(word)}${where}. ${hint}`);
}

function resourcesOf({ group, resource, namespace }: Fault, scheme: Scheme): ResourceRegistration[] {
  const local = scheme.groups.filter(({ versions }) => versions.some((each) => each.resources.length > 0));
  const groups = local.filter(({ name }) => group === undefined || name === group);
  if (group !== undefined && groups.length === 0) {
    const names = local.map(({ name }) => name || '""');
    throw unknownWord('group', group, names);
  }
  const served = groups.flatMap(({ versions }) => versions.flatMap(({ resources }) => resources));
  const named = served.filter(({ plural }) => resource === undefined || plural === resource);
  if (resource !== undefined && named.length === 0) throw unknownResource(resource, served, group);
  const scoped = named.filter(({ namespaced }) => namespaced || namespace === undefined);
  if (scoped.length === 0) throw neverFires(`${resource ?? 'the resources of its group'} have no namespace`);
  return scoped;
}

function endpointsOf(fault: Fault, scheme: Scheme): Endpoint[] {
  const all = resourcesOf(fault, scheme).flatMap(({ verbs, subresources = [] }) => [
    { subresource: '', verbs },
    ...subresources.map(({ name, verbs }) => ({ subresource: name, verbs })),
  ]);
  if (fault.subresource === undefined) return all;
  const named = all.filter(({ subresource }) => subresource === fault.subresource);
  if (named.length > 0) return named;
  const known = new Set(all.map(({ subresource }) => subresource).filter(Boolean));
  throw unknownWord('subresource', fault.subresource, [...known]);
}

/** Why no request with this verb can match, if none can. */
function obstacle(fault: Fault, endpoints: readonly Endpoint[], verb: string): string | undefined {
  const serving = endpoints.filter(({ verbs }) => verbs.includes(verb));
  const subject = [fault.resource, fault.subresource].filter(Boolean).join('/') || 'its group';
  if (serving.length === 0) return `${verb} is not served for ${subject}`;
  if (losesAnswer(fault) && STREAM_SUBRESOURCES.includes(fault.subresource ?? ''))
    return `${subject} is a stream, and makes no write`;
  const isNameless = verb === 'deletecollection' || (verb === 'create' && !fault.subresource);
  if (fault.name !== undefined && isNameless) return `the address of a ${verb} has no name; leave "name" out`;
  return undefined;
}

/** Refuses a fault that no request for what is served now could match. Each verb that it names must be able to. */
export function checkReach(fault: Fault, scheme: Scheme): void {
  const endpoints = endpointsOf(fault, scheme);
  const obstacles = verbsOf(fault).map((verb) => obstacle(fault, endpoints, verb));
  const first = obstacles.find(Boolean);
  if (first && (fault.verb !== undefined || obstacles.every(Boolean))) throw neverFires(first);
}
