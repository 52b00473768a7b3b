import * as field from '../../errors/field.js';
import { getOwn, isObject, type Json } from '../../values/json.js';
import { oldMember } from '../correlate.js';
import type { Check, Compiler } from '../inspection.js';
import type { Dialect, Schema } from '../schema.js';

/**
 * Go cannot tell an empty string from a missing one, so a built-in kind requires some text, unless the
 * field says `minLength: 0`. Null is how it prints a missing list or time.
 */
function absenceTest(property: Schema | undefined, dialect: Dialect): (member: Json | undefined) => boolean {
  if (dialect === 'custom') return (member) => member === undefined;
  if (property?.['x-kindsmith-unchecked']) return () => false;
  const mayBeEmpty = property?.minLength === 0;
  return (member) =>
    member === undefined || (member === null && !property?.nullable) || (member === '' && !mayBeEmpty);
}

export function checkPropertyCount({
  minProperties = 0,
  maxProperties = Infinity,
}: Schema): Check | undefined {
  if (minProperties === 0 && maxProperties === Infinity) return undefined;
  return (object, inspection) => {
    if (!isObject(object)) return;
    const count = Object.values(object).filter((member) => member !== undefined).length;
    if (count < minProperties)
      inspection.report((at, say) => say.tooFew(at, count, minProperties, 'properties'));
    if (count > maxProperties) inspection.report((at) => field.tooMany(at.field, count, maxProperties));
  };
}

export function checkMembers(node: Schema, { dialect, compile }: Compiler): Check | undefined {
  const { properties = {}, additionalProperties, required = [] } = node;
  if (!node.properties && (additionalProperties ?? true) === true) return undefined;
  const declared = new Map(
    Object.entries(properties).map(([name, child]) => {
      // A field that counts as missing has no other fault.
      const isAbsent = absenceTest(required.includes(name) ? child : { ...child, minLength: 0 }, dialect);
      return [name, { check: compile(child), isAbsent }];
    }),
  );
  const checkOther = typeof additionalProperties === 'object' ? compile(additionalProperties) : undefined;
  return (object, inspection, old) => {
    if (!isObject(object)) return;
    for (const key in object) {
      const member = object[key];
      if (member === undefined) continue;
      const property = declared.get(key);
      if (property) {
        if (!property.isAbsent(member)) inspection.descend(key, property.check, member, oldMember(old, key));
      } else if (checkOther) {
        inspection.descend({ key }, checkOther, member, oldMember(old, key));
      } else if (additionalProperties === false) {
        inspection.report((at, say) => say.forbiddenProperty(at, key));
      }
    }
  };
}

export function checkRequired(
  { required, properties = {} }: Schema,
  { dialect }: Compiler,
): Check | undefined {
  if (!required?.length) return undefined;
  const fields = required.map((name) => ({ name, isAbsent: absenceTest(getOwn(properties, name), dialect) }));
  return (object, inspection) => {
    if (!isObject(object)) return;
    for (const { name, isAbsent } of fields) {
      if (isAbsent(getOwn(object, name))) inspection.report((at) => field.required(at.field), name);
    }
  };
}
