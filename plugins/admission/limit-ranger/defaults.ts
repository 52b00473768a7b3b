import type { LimitRange, Pod } from '../../../generated/core/v1/types.js';
import type { Container, LimitRangeItem } from '../../../generated/definitions/io.k8s.api.core.v1/types.js';
import { getOwn } from '../../../runtime/values/json.js';

const SIDES = [
  { bound: 'requests', source: 'defaultRequest', word: 'request' },
  { bound: 'limits', source: 'default', word: 'limit' },
] as const;

/** Says what it has set. */
function fillContainer(container: Container, item: LimitRangeItem, role: string): string[] {
  return SIDES.flatMap(({ bound, source, word }) => {
    const own = container.resources?.[bound] ?? {};
    const missing = Object.keys(item[source] ?? {}).filter((name) => getOwn(own, name) === undefined);
    if (missing.length === 0) return [];
    (container.resources ??= {})[bound] = { ...item[source], ...own };
    return `${missing.sort().join(', ')} ${word} for ${role} ${container.name}`;
  });
}

/** Sets the requests and limits that containers leave out, and tells of it in an annotation. */
export function fillDefaults({ metadata, spec }: Pod, range: LimitRange): void {
  const item = range.spec?.limits?.find(({ type }) => type === 'Container');
  if (!item) return;
  const notes = [
    ...(spec?.containers ?? []).flatMap((each) => fillContainer(each, item, 'container')),
    ...(spec?.initContainers ?? []).flatMap((each) => fillContainer(each, item, 'init container')),
  ];
  if (notes.length > 0)
    (metadata.annotations ??= {})['kubernetes.io/limit-ranger'] =
      `LimitRanger plugin set: ${notes.join('; ')}`;
}
