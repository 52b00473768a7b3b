import { dns1035Label, dnsSubdomain } from '../../meta/names.js';
import type { Json } from '../../values/json.js';
import type { CrdSpec } from '../crd-keys.js';
import type { Names } from '../model.js';
import type { Place } from '../problems.js';

export function checkLabel(name: string, place: Place): void {
  const complaints = dns1035Label(name);
  if (complaints.length === 0) return;
  place.invalid(
    name,
    complaints.join(','),
    'Use up to 63 lower-case letters, digits and dashes, a letter first.',
  );
}

function checkKindName(name: string, place: Place): void {
  const complaints = dns1035Label(name.toLowerCase());
  if (complaints.length === 0) return;
  const detail = `may have mixed case, but should otherwise match: ${complaints.join(',')}`;
  place.invalid(name, detail, 'Use up to 63 letters and digits, such as "Widget".');
}

/** The kind's names, with those that Kubernetes derives filled in. */
export function namesOf({ names = {} }: CrdSpec, place: Place): Names {
  const { kind = '', plural = '', shortNames = [], categories = [] } = names;
  const singular = names.singular || kind.toLowerCase();
  const listKind = names.listKind || (kind && `${kind}List`);
  const check = (key: keyof Names, name: string, checkName: typeof checkLabel, advice: string) =>
    name ? checkName(name, place.at(key)) : place.at(key).required('', advice);

  check('plural', plural, checkLabel, 'Give the name for URLs, such as "plural: widgets".');
  check('singular', singular, checkLabel, 'Give a kind, from which this follows.');
  check('kind', kind, checkKindName, 'Name the kind, such as "kind: Widget".');
  check('listKind', listKind, checkKindName, 'Give a kind, from which this follows.');
  if (kind && kind === listKind) {
    place
      .at('listKind')
      .invalid(listKind, 'kind and listKind may not be the same', `Leave it out to get "${kind}List".`);
  }
  shortNames.forEach((name, index) => checkLabel(name, place.at('shortNames').at(index)));
  categories.forEach((name, index) => checkLabel(name, place.at('categories').at(index)));
  return { kind, listKind, plural, singular, shortNames, categories };
}

export function checkGroup({ group, 'x-kindsmith-dialect': dialect }: CrdSpec, place: Place): void {
  const advice = 'Use a domain name in lower case, such as "shop.example.com".';
  const complaints = group ? dnsSubdomain(group) : [];
  if (complaints.length > 0) place.invalid(group, complaints.join(','), advice);
  else if (dialect === 'builtin') return;
  else if (!group) place.required('', advice);
  else if (!group.includes('.')) place.invalid(group, 'should be a domain with at least one dot', advice);
}

/** The CRD's own name follows from its plural and its group. */
export function checkCrdName(name: Json | undefined, spec: CrdSpec, place: Place): void {
  const { group = '', names: { plural = '' } = {} } = spec;
  const expected = group ? `${plural}.${group}` : plural;
  const complete = plural && (group || spec['x-kindsmith-dialect'] === 'builtin');
  const advice = complete
    ? `Write "name: ${expected}".`
    : 'Give the plural and the group, and join them with a dot.';
  if (!name) place.required('name or generateName is required', advice);
  else if (name !== expected) place.invalid(name, 'must be spec.names.plural+"."+spec.group', advice);
}
