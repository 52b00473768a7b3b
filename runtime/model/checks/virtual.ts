import type { CrdSpec } from '../crd-keys.js';
import { VERBS, type Verb } from '../model.js';
import type { Place } from '../problems.js';

const NEED_STORAGE: readonly Verb[] = ['watch', 'deletecollection'];
const NEED_GET: readonly Verb[] = ['update', 'patch', 'delete'];

export function verbsOf({ 'x-kindsmith-verbs': listed, 'x-kindsmith-virtual': virtual }: CrdSpec): Verb[] {
  return VERBS.filter((verb) => listed?.includes(verb) ?? (!virtual || verb === 'create'));
}

/** What a kind without storage cannot have. */
export function checkVirtual(spec: CrdSpec, place: Place): void {
  if (!spec['x-kindsmith-virtual']) return;
  if (spec['x-kindsmith-ttl'])
    place.at('x-kindsmith-ttl').forbidden('a virtual kind stores nothing that could expire', 'Remove it.');
  const verbs = verbsOf(spec);
  const list = place.at('x-kindsmith-verbs');
  for (const verb of verbs) {
    if (NEED_STORAGE.includes(verb)) list.forbidden(`a virtual kind cannot ${verb}`, 'Remove the verb.');
    if (NEED_GET.includes(verb) && !verbs.includes('get'))
      list.forbidden(`${verb} needs get`, 'Add the verb "get".');
  }
  for (const version of spec.versions ?? []) {
    for (const key of [
      'subresources',
      'x-kindsmith-parts',
      'x-kindsmith-actions',
      'x-kindsmith-streams',
    ] as const) {
      if (Object.keys(version[key] ?? {}).length === 0) continue;
      version.place.at(key).forbidden('a virtual kind has no subresources', 'Remove them.');
    }
  }
}
