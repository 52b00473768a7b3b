// What only a mutation may write: `Object{…}`, `Object.spec{…}`, `JSONPatch{…}` and `jsonpatch.escapeKey`.
import { indexFunctions, type Environment } from '../../../runtime/cel/environment.js';
import { fail } from '../../../runtime/cel/errors.js';
import type { Meter } from '../../../runtime/cel/meter.js';
import { DYN, listOf, objectType, STRING, type Type } from '../../../runtime/cel/types.js';
import { List, Mapping, type Value } from '../../../runtime/cel/values.js';
import { getOwn } from '../../../runtime/values/json.js';

class Literal extends Mapping {
  constructor(
    private readonly type: Type,
    private readonly fields: Mapping,
  ) {
    super();
  }
  override get typeName() {
    return this.type.name;
  }
  get(key: Value) {
    return this.fields.get(key);
  }
  keys() {
    return this.fields.keys();
  }
}

/** A policy may match many kinds, so fields are checked only against the object that is being written. */
const objectNamed = (name: string) => objectType(name, () => DYN);

const OPERATION_FIELDS = { op: STRING, path: STRING, from: STRING, value: DYN };
const OPERATION = objectType('JSONPatch', (name) => getOwn(OPERATION_FIELDS, name));

export const APPLY_CONFIGURATION = objectNamed('Object');
export const JSON_PATCH = listOf(OPERATION);

function struct(name: string) {
  const isObject = name === 'Object' || name.startsWith('Object.');
  if (!isObject && name !== OPERATION.name) return undefined;
  const type = isObject ? objectNamed(name) : OPERATION;
  return { type, build: (fields: Mapping) => new Literal(type, fields) };
}

function escapeKey(key: string, meter: Meter): string {
  meter.scan(key.length);
  return key.replaceAll('~', '~0').replaceAll('/', '~1');
}

export function withLiterals(environment: Environment): Environment {
  const added = indexFunctions([{ 'jsonpatch.escapeKey(string): string': escapeKey }]);
  return { ...environment, struct, functions: new Map([...environment.functions, ...added]) };
}

/** Fails unless each literal inside another is named for the path to it. Lists add nothing to the path. */
export function checkTypeNames(value: Value, path?: string): void {
  if (value instanceof List) for (const item of value.toArray()) checkTypeNames(item, path);
  if (!(value instanceof Literal)) return;
  if (value.typeName === OPERATION.name && !path) return checkTypeNames(value.get('value') ?? null);
  if (path && value.typeName !== path) {
    fail(
      `type mismatch: unexpected type name "${value.typeName}", expected "${path}", which matches field name path from root Object type`,
    );
  }
  for (const key of value.keys()) {
    if (typeof key === 'string') checkTypeNames(value.get(key) ?? null, `${value.typeName}.${key}`);
  }
}
