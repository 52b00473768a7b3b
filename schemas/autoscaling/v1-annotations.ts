// Version 1 carries what it has no fields for as JSON in annotations, in a layout of its own.
import { StatusError } from 'kindsmith/hooks';
import { parseJson, printJson } from '../../runtime/codecs/json.js';
import { isObject, type Json, type JsonObject } from '../../runtime/values/json.js';
import { getPath, parsePath, setPath } from '../../runtime/values/path.js';

/** For each field in the order of the annotation: its path there, its path in version 2, and what stands for none. */
type Layout = readonly (readonly [annotated: string, stored: string, absent?: Json])[];

const same = (...names: string[]): Layout => names.map((name) => [name, name]);

const within = (parent: string, layout: Layout): Layout =>
  layout.map(([annotated, stored, absent]) => [`${parent}.${annotated}`, `${parent}.${stored}`, absent]);

/** Targets and current values are laid out alike, but for which amounts are always written. */
function metricLayout(side: 'target' | 'current'): Layout {
  const ifCurrent = side === 'current' ? '0' : undefined;
  const name = ['metricName', 'metric.name'] as const;
  const selector = ['selector', 'metric.selector'] as const;
  const value = [`${side}Value`, `${side}.value`] as const;
  const average = [`${side}AverageValue`, `${side}.averageValue`] as const;
  const resource: Layout = [
    ...same('name'),
    [`${side}AverageUtilization`, `${side}.averageUtilization`],
    [...average, ifCurrent],
  ];
  const described: Layout = ['kind', 'name', 'apiVersion'].map((key) => [
    `target.${key}`,
    `describedObject.${key}`,
  ]);
  return [
    ...same('type'),
    ...within('object', [...described, name, [...value, '0'], selector, ['averageValue', average[1]]]),
    ...within('pods', [name, [...average, '0'], selector]),
    ...within('resource', resource),
    ...within('containerResource', [...resource, ...same('container')]),
    ...within('external', [name, ['metricSelector', selector[1]], [...value, ifCurrent], average]),
  ];
}

const capitalized = (path: string) => path.replace(/\b[a-z]/g, (letter) => letter.toUpperCase());
const inCapitals = (layout: Layout): Layout =>
  layout.map(([, stored]) => [capitalized(stored), stored, null]);

const METRIC = metricLayout('target');
const CURRENT_METRIC = metricLayout('current');
const CONDITION = same('type', 'status', 'lastTransitionTime', 'reason', 'message');
const POLICY = inCapitals(same('type', 'value', 'periodSeconds'));
const RULES = same('stabilizationWindowSeconds', 'selectPolicy', 'policies', 'tolerance');
const BEHAVIOR = inCapitals([...within('scaleUp', RULES), ...within('scaleDown', RULES)]);

/** Copies an object, or each one in a list, from one side of a layout to the other. */
function translate(source: Json, layout: Layout, way: 'write' | 'read'): Json {
  if (Array.isArray(source)) return source.map((item) => translate(item, layout, way));
  const result: JsonObject = {};
  for (const [annotated, stored, absent] of layout) {
    const [from, to] =
      way === 'write' ? [parsePath(stored), parsePath(annotated)] : [parsePath(annotated), parsePath(stored)];
    if (from.length > 1 && !isObject(lookUp(source, from.slice(0, 1)))) continue;
    const found = lookUp(source, from);
    const value = found === undefined ? absent : found;
    setPath(result, to, value && stored.endsWith('.policies') ? translate(value, POLICY, way) : value);
  }
  return result;
}

/** Go reads the names of fields in any letter case, and the behaviour is often written as version 2 has it. */
function lookUp(source: Json, path: readonly string[]): Json | undefined {
  const lowered = path.map((name) => name.charAt(0).toLowerCase() + name.slice(1));
  return getPath(source, path) ?? getPath(source, lowered);
}

const LAYOUTS = {
  metrics: METRIC,
  'current-metrics': CURRENT_METRIC,
  conditions: CONDITION,
  behavior: BEHAVIOR,
};

type Name = keyof typeof LAYOUTS;
type Annotated = { annotations?: Record<string, string> };

const keyOf = (name: string) => `autoscaling.alpha.kubernetes.io/${name}`;

export function dropAnnotations({ annotations = {} }: Annotated): void {
  for (const name of Object.keys(LAYOUTS)) delete annotations[keyOf(name)];
}

export function writeAnnotation(metadata: Annotated, name: Name, value: Json | undefined): void {
  if (!value || (Array.isArray(value) && value.length === 0)) return;
  const text = printJson(translate(value, LAYOUTS[name], 'write'));
  (metadata.annotations ??= {})[keyOf(name)] = text.replace(
    /[<>&]/g,
    (sign) => `\\u00${sign.charCodeAt(0).toString(16)}`,
  );
}

/** In the layout of version 2, and still to be decoded. An annotation that is not JSON of the right sort is ignored. */
export function readAnnotation({ annotations }: Annotated, name: Name): Json | undefined {
  const text = annotations?.[keyOf(name)];
  if (text === undefined) return undefined;
  try {
    const value = parseJson(text);
    const fits =
      name === 'behavior' ? isObject(value) && Object.keys(value).length > 0 : Array.isArray(value);
    return fits ? translate(value, LAYOUTS[name], 'read') : undefined;
  } catch (error) {
    if (error instanceof StatusError || error instanceof SyntaxError) return undefined;
    throw error;
  }
}
