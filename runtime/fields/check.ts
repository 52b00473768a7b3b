// Whether an applied object can be merged at all. Validation proper waits for the merged object.
import { printJson } from '../codecs/json.js';
import { isNumeric, isObject, type Json, type JsonObject } from '../values/json.js';
import type { Shape } from './shape.js';
import { spellStep } from './steps.js';

const MAX_FAULTS = 100;

interface Walk {
  readonly steps: string[];
  readonly faults: string[];
}

function report({ steps, faults }: Walk, fault: string): void {
  if (faults.length < MAX_FAULTS) faults.push(`${steps.map(spellStep).join('')}: ${fault}`);
}

function goTypeOf(value: Json): string {
  if (typeof value !== 'object') return typeof value === 'boolean' ? 'bool' : 'string';
  return Array.isArray(value) ? '[]interface {}' : 'map[string]interface {}';
}

function mismatchOf({ type }: Shape, value: Json): string | undefined {
  const boxed = () => `&{${typeof value === 'string' ? value : printJson(value)}}`;
  switch (type) {
    case 'object':
      return isObject(value) ? undefined : `expected map, got ${boxed()}`;
    case 'array':
      return Array.isArray(value) ? undefined : `expected list, got ${boxed()}`;
    case 'boolean':
      return typeof value === 'boolean' ? undefined : `expected boolean, got ${boxed()}`;
    case 'integer':
    case 'number':
      return isNumeric(value) ? undefined : `expected numeric (int or float), got ${goTypeOf(value)}`;
    case 'string':
      if (typeof value === 'string') return undefined;
      return `expected string, got &value.valueUnstructured{Value:${printJson(value)}}`;
    default:
      return undefined;
  }
}

function keyFaultOf({ keys }: Shape, item: Json, step: string): string | undefined {
  if (keys.length === 0) {
    return item === null ? "associative list without keys has an element that's an explicit null" : undefined;
  }
  if (item === null) return 'associative list with keys may not have a null element';
  if (!isObject(item)) return 'associative list with keys may not have non-map elements';
  if (step !== 'k:{}') return undefined;
  const names = keys.map(({ name }) => printJson(name)).join(' ');
  return `associative list with keys has an element that omits all key fields [${names}] (and doesn't have default values for any key fields)`;
}

function checkItems(shape: Shape, items: Json[], walk: Walk): void {
  const seen = new Set<string>();
  for (const [at, item] of items.entries()) {
    const step = shape.granularList ? shape.stepTo(item) : `i:${at}`;
    const fault = shape.granularList && keyFaultOf(shape, item, step);
    if (fault) return report(walk, `element ${at}: ${fault}`);
    if (seen.has(step)) report(walk, `duplicate entries for key ${spellStep(step)}`);
    seen.add(step);
    walk.steps.push(step);
    check(shape.element, item, walk);
    walk.steps.pop();
  }
}

function check(shape: Shape, value: Json | undefined, walk: Walk): void {
  if (value === null || value === undefined) return;
  const mismatch = mismatchOf(shape, value);
  if (mismatch) return report(walk, mismatch);
  if (!shape.type || typeof value !== 'object') return;
  if (Array.isArray(value)) return checkItems(shape, value, walk);
  for (const name in value) {
    const field = shape.field(name);
    walk.steps.push(field.step);
    if (field.declared || shape.open) check(field.shape, value[name], walk);
    else report(walk, 'field not declared in schema');
    walk.steps.pop();
  }
}

/** Tells of unknown fields, wrong types, and items whose keys are missing or repeated. */
export function faultsOf(shape: Shape, applied: JsonObject): string | undefined {
  const faults: string[] = [];
  check(shape, applied, { steps: [], faults });
  return faults.length > 1 ? ['errors:', ...faults].join('\n  ') : faults[0];
}
