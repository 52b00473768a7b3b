// Says, in CEL where it can and in `anyOf` otherwise, what holds for one variant of a union only.
import { escapeName } from '../../runtime/cel/schema-view.js';
import { printJson } from '../../runtime/codecs/json.js';
import type { Json, JsonObject } from '../../runtime/values/json.js';
import { objectAt } from './draft.js';

/** Makes a CEL condition from the expression for a value. */
type Test = (value: string) => string;

/** The way from a union to some value inside it. */
export interface Way {
  /** For messages, such as `size.width`. */
  readonly label: string;
  /** A rule's `fieldPath`, as far as one can go. */
  readonly fieldPath: string;
  readonly inCollection: boolean;
  /** Applies a test wherever the value is present. Absent if CEL cannot get there. */
  readonly cel?: (test: Test) => string;
  /** The same for a schema. Absent if a branch cannot get there. */
  readonly branch?: (schema: JsonObject) => JsonObject;
}

export const TOP: Way = {
  label: '',
  fieldPath: '',
  inCollection: false,
  cel: (test) => test('self'),
  branch: (schema) => schema,
};

function hasCelType(schema: JsonObject): boolean {
  const member = objectAt(schema, 'items') ?? objectAt(schema, 'additionalProperties');
  return member
    ? hasCelType(member)
    : Boolean(schema.type ?? schema.$ref ?? schema['x-kubernetes-int-or-string']);
}

/** A field's name in CEL, if it can be reached there. */
export function celName(name: string, schema: JsonObject): string | undefined {
  return /^[A-Za-z_./-][\w./-]*$/.test(name) && hasCelType(schema) ? escapeName(name) : undefined;
}

export function toField(
  { label, fieldPath, inCollection, cel, branch }: Way,
  name: string,
  schema: JsonObject,
): Way {
  const field = celName(name, schema);
  const step = /^\w+$/.test(name) ? `.${name}` : `['${name}']`;
  return {
    label: label ? `${label}.${name}` : name,
    fieldPath: inCollection ? fieldPath : fieldPath + step,
    inCollection,
    cel:
      cel && field ? (test) => cel((at) => `!has(${at}.${field}) || ${test(`${at}.${field}`)}`) : undefined,
    branch: branch && ((inner) => branch({ properties: { [name]: inner } })),
  };
}

export function toMembers({ label, fieldPath, cel, branch }: Way, isList: boolean): Way {
  const each = `each${label.split('[').length}`;
  return {
    label: `${label}[*]`,
    fieldPath,
    inCollection: true,
    cel: cel && ((test) => cel((at) => `${at}.all(${each}, ${test(isList ? each : `${at}[${each}]`)})`)),
    branch: isList && branch ? (items) => branch({ items }) : undefined,
  };
}

/** A scalar in CEL, where a double is not spelt as an int is. */
export function celValue(value: Json, { type }: JsonObject): string {
  const text = printJson(value);
  return type === 'number' && /^-?\d+$/.test(text) ? `${text}.0` : text;
}

/** The test and the words for a keyword of a schema, if CEL can say it. */
export function constraintOf(
  keyword: string,
  schema: JsonObject,
): { test: Test; demand: string } | undefined {
  const value = schema[keyword] ?? null;
  const shown = printJson(value);
  // CEL sees some formats as other types than strings.
  if (!schema.type || (schema.type === 'string' && schema.format)) return undefined;
  const [, end, unit] = /^(min|max)(imum|Length|Items|Properties)$/.exec(keyword) ?? [];
  const [sign, words] = end === 'min' ? ['>', 'at least'] : ['<', 'at most'];
  if (unit === 'imum') {
    const strict = schema[end === 'min' ? 'exclusiveMinimum' : 'exclusiveMaximum'];
    const relation = strict ? (end === 'min' ? 'greater than' : 'less than') : words;
    return {
      test: (at) => `${at} ${sign}${strict ? '' : '='} ${celValue(value, schema)}`,
      demand: `must be ${relation} ${shown}`,
    };
  }
  if (unit) {
    const things = unit === 'Length' ? 'characters' : unit.toLowerCase();
    if (schema.properties) return undefined;
    return { test: (at) => `size(${at}) ${sign}= ${shown}`, demand: `must have ${words} ${shown} ${things}` };
  }
  if (keyword === 'pattern')
    return { test: (at) => `${at}.matches(${shown})`, demand: `must match ${shown}` };
  if (keyword === 'enum' && Array.isArray(value) && value.every((each) => typeof each !== 'object')) {
    const list = value.map((each) => celValue(each, schema)).join(', ');
    return { test: (at) => `${at} in [${list}]`, demand: `must be one of ${list}` };
  }
}
