import type { FieldError } from '../errors/field.js';
import type { Json, JsonObject } from '../values/json.js';
import { checkAllOf, checkAnyOf, checkNot, checkOneOf } from './checks/branches.js';
import { checkEmbeddedResource } from './checks/embedded.js';
import { checkItemCount, checkItems, checkUniqueness } from './checks/list.js';
import { checkNumber } from './checks/number.js';
import { checkMembers, checkPropertyCount, checkRequired } from './checks/object.js';
import { checkFormat, checkQuantity, checkString } from './checks/string.js';
import { checkEnum, checkType } from './checks/type.js';
import { Inspection, type Check, type Compiler } from './inspection.js';
import { lazyCompiler } from './lazy.js';
import { isObjectMeta } from './resource-fields.js';
import type { Dialect, Schema } from './schema.js';

/** Makes the check for some keywords, if a node has them. */
type CheckMaker = (node: Schema, compiler: Compiler) => Check | undefined;

/** In the order in which Kubernetes reports faults. */
const CHECKS: readonly CheckMaker[] = [
  checkType,
  checkAnyOf,
  checkOneOf,
  checkAllOf,
  checkNot,
  checkString,
  checkFormat,
  checkQuantity,
  checkNumber,
  checkItems,
  checkItemCount,
  checkEnum,
  checkPropertyCount,
  checkMembers,
  checkRequired,
  checkEmbeddedResource,
  checkUniqueness,
];

/** Metadata has checks of its own, to which a schema can add only limits on the name. */
function namesOnly({ properties: { name = {}, generateName = {} } = {} }: Schema): Schema {
  return { properties: { name, generateName } };
}

function compileNode(declared: Schema, compiler: Compiler): Check {
  const isBuiltin = compiler.dialect === 'builtin';
  if (isBuiltin && declared['x-kindsmith-unchecked']) return () => {};
  const node = isBuiltin && isObjectMeta(declared) ? namesOnly(declared) : declared;
  const make = (makers: readonly CheckMaker[]) => makers.flatMap((maker) => maker(node, compiler) ?? []);
  const checks = make(CHECKS);
  const checksOfNull = isBuiltin ? [] : make([checkType, checkEnum]);
  return (value, inspection, old) => {
    if (old !== undefined && inspection.isUnchanged(node, value, old)) return;
    inspection.relevance++;
    for (const check of value === null ? checksOfNull : checks) check(value, inspection, old);
  };
}

/**
 * Validates any normalized value against a linked node, such as a default or a status. Errors are placed under
 * `field`, while their text counts from the value, as in Kubernetes: `status.level: … level in body should…`.
 *
 * With `old`, what has not changed is excused. Duplicates are excused all together, if `old` has any. The
 * faults of embedded resources never are.
 */
export function compileValueValidator(
  node: Schema,
  dialect: Dialect,
  field = '',
): (value: Json, old?: Json) => FieldError[] {
  const compiler: Compiler = { dialect, compile: lazyCompiler((child) => compileNode(child, compiler)) };
  const root = compiler.compile(node);

  function inspect(value: Json, old?: Json): Inspection {
    const inspection = new Inspection(dialect, field);
    root.run(value, inspection, old);
    return inspection;
  }

  // Most values are valid, so the old one is not looked at until there is something to excuse.
  return (value, old) => {
    const strict = inspect(value);
    let keywords = strict.errors('keywords');
    let duplicates = strict.errors('duplicates');
    if (old !== undefined && keywords.length > 0) keywords = inspect(value, old).errors('keywords');
    if (old !== undefined && duplicates.length > 0 && inspect(old).errors('duplicates').length > 0)
      duplicates = [];
    return [...keywords, ...strict.errors('embedded'), ...duplicates];
  };
}

/** Validates a normalized resource against its linked schema, but for standard metadata and CEL rules. */
export function compileValidator(
  root: Schema,
  dialect: Dialect,
): (value: JsonObject, old?: JsonObject) => FieldError[] {
  const properties = { ...root.properties, metadata: namesOnly(root.properties?.metadata ?? {}) };
  return compileValueValidator({ ...root, properties, 'x-kubernetes-embedded-resource': false }, dialect);
}
