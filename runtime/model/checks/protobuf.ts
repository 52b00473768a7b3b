// A kind with field numbers must be able to carry every value that its schema allows.
import { metaRef } from '../../meta/definitions.js';
import { formOf, NUMBER, numbersOf } from '../../protobuf/forms.js';
import { reachable, type SchemaNode } from '../schema-node.js';

type Field = readonly [name: string, node: SchemaNode];

const TYPE_META = ['apiVersion', 'kind'];

/** Numbers deeper down do not count: they may be a shared definition's. */
export const hasFieldNumbers = (root: SchemaNode): boolean =>
  root.properties().some(([, { schema }]) => NUMBER in schema);

/** No field may have the numbers of another, or those of an inline message that holds another. */
function checkNumbers(fields: readonly Field[], taken: Map<string, string>): void {
  const inline = new Map<string, string>();
  for (const [name, node] of fields) {
    const numbers = numbersOf(node.schema);
    if (numbers.length === 0) {
      const advice = 'Give it a number that no other field of this object has, or ever had.';
      node.written.place.at(NUMBER).required('every field of a kind with protobuf numbers needs one', advice);
      continue;
    }
    const paths = numbers.map((_, index) => numbers.slice(0, index + 1).join());
    const rival = paths.map((path) => taken.get(path)).find(Boolean) ?? inline.get(numbers.join());
    if (rival) node.at(NUMBER).invalid(node.schema[NUMBER], `is taken by ${rival}`, 'Choose another number.');
    taken.set(numbers.join(), name);
    for (const path of paths.slice(0, -1)) inline.set(path, name);
  }
}

/** The fields that need numbers. A resource's type is in the envelope, and its metadata is field 1. */
function fieldsOf(node: SchemaNode, isResource: boolean): Field[] {
  const hasTypeMeta =
    isResource || node.property('metadata') !== undefined || node.refersTo(metaRef('DeleteOptions').$ref);
  return node.properties().filter(([name, { schema }]) => {
    if (name === 'metadata') return !isResource;
    return !hasTypeMeta || !TYPE_META.includes(name) || NUMBER in schema;
  });
}

function checkUnion(node: SchemaNode): void {
  const types = new Set<string>();
  for (const { schema, written } of node.alternatives()) {
    const type = schema.type === 'integer' ? 'number' : schema.type;
    if (type && !types.has(type)) types.add(type);
    else
      written.place
        .at('type')
        .required('each alternative needs a type of its own', 'Give it one, or remove it.');
  }
  checkNumbers(
    node.alternatives().map((alternative, index) => [`anyOf[${index}]`, alternative]),
    new Map(),
  );
}

function checkCarried(node: SchemaNode, isRoot: boolean): void {
  const form = formOf(node.schema);
  if (isRoot && form !== 'message') {
    const detail = 'protobuf cannot carry fields at the root that the schema does not name';
    node.at('type').forbidden(detail, 'Move them into a property, which is then carried as JSON.');
  }
  if (node.schema.nullable && form !== 'json' && node.schema['x-kindsmith-zero'] !== 'keep') {
    const advice = 'Remove it, or write "x-kindsmith-zero: keep" to carry null as an absent field.';
    node.at('nullable').forbidden('protobuf cannot carry null', advice);
  }
  if (form === 'union') checkUnion(node);
}

export function checkProtobuf(root: SchemaNode): void {
  if (!hasFieldNumbers(root)) return;
  const isResource = (node: SchemaNode) =>
    node === root || node.schema['x-kubernetes-embedded-resource'] === true;
  function carried(node: SchemaNode): SchemaNode[] {
    const form = formOf(node.schema);
    if (form === 'message') return fieldsOf(node, isResource(node)).map(([, field]) => field);
    return form === 'json' ? [] : node.members();
  }
  for (const node of reachable([root], carried)) {
    checkCarried(node, node === root);
    if (formOf(node.schema) !== 'message') continue;
    checkNumbers(fieldsOf(node, isResource(node)), new Map(isResource(node) ? [['1', 'metadata']] : []));
  }
}
