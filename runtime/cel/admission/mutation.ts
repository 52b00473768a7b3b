// What only a mutation may write: `Object{…}`, `Object.spec{…}`, `JSONPatch{…}` and `jsonpatch.escapeKey`.
import { getOwn } from '../../values/json.js';
import { indexFunctions, type Environment } from '../environment.js';
import { fail } from '../errors.js';
import type { Meter } from '../meter.js';
import { DYN, listOf, objectType, STRING, type Type } from '../types.js';
import { List, Mapping, type Value } from '../values.js';
import { compileExpression, type Expression, type Scope } from './compile.js';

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

const RESULTS = { ApplyConfiguration: objectNamed('Object'), JSONPatch: listOf(OPERATION) };

export type PatchType = keyof typeof RESULTS;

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

function extend(environment: Environment): Environment {
  const added = indexFunctions([{ 'jsonpatch.escapeKey(string): string': escapeKey }]);
  return { ...environment, struct, functions: new Map([...environment.functions, ...added]) };
}

export function compileMutation(source: string, patchType: PatchType, scope: Scope): Expression {
  return compileExpression(source, { ...scope, extend }, [RESULTS[patchType]]);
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
