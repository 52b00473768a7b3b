import type { Resource } from '../../runtime/meta/types.js';

/** The name of the newest class that one of the annotations marks as the default. Of twins, the earlier wins. */
export function defaultClass(classes: readonly Resource[], marks: readonly string[]): string | undefined {
  const time = ({ metadata }: Resource) => Date.parse(metadata.creationTimestamp ?? '');
  return classes
    .filter(({ metadata }) => marks.some((mark) => metadata.annotations?.[mark] === 'true'))
    .sort((a, b) => time(b) - time(a))[0]?.metadata.name;
}
