import { getOwn } from '../../values/json.js';
import type { Path } from '../../values/path.js';
import type { Schema } from '../schema.js';
import type { Step } from '../steps.js';

/** Reads `.a.b` and `['a.b']`. */
export function parseFieldPath(text: string): Path | undefined {
  const steps = [...text.matchAll(/\.([^.[\]]+)|\['((?:[^'\\]|\\.)*)'\]/gy)];
  if (steps.map(([step]) => step).join('') !== text) return undefined;
  return steps.map(([, plain, quoted = '']) => plain ?? quoted.replace(/\\(.)/g, '$1'));
}

/** The schema tells a property from a key of a map, however the path spells them. */
export function stepsOf(fieldPath: string, start: Schema): Step[] {
  let node = start;
  return (parseFieldPath(fieldPath) ?? []).map((name) => {
    const property = getOwn(node.properties ?? {}, name);
    node = property ?? (typeof node.additionalProperties === 'object' ? node.additionalProperties : {});
    return property ? name : { key: name };
  });
}
