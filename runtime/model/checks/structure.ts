// What makes a schema structural: every value has one type, which `allOf`, `anyOf`, `oneOf` and `not` only constrain.
import type { Schema } from '../../schema/schema.js';
import { deepEqual } from '../../values/json.js';
import { reachable, type SchemaNode } from '../schema-node.js';

const PRESERVE = 'x-kubernetes-preserve-unknown-fields';
const EMBEDDED = 'x-kubernetes-embedded-resource';
const INT_OR_STRING = 'x-kubernetes-int-or-string';

/** The keywords that a branch may not use, and what Kubernetes says that each must be. */
const NOT_IN_BRANCHES: readonly [keyof Schema, 'empty' | 'false' | 'undefined'][] = [
  ['type', 'empty'],
  ['title', 'empty'],
  ['description', 'empty'],
  ['nullable', 'false'],
  ['default', 'undefined'],
  ['additionalProperties', 'undefined'],
  [PRESERVE, 'false'],
  [EMBEDDED, 'false'],
  [INT_OR_STRING, 'false'],
  ['x-kubernetes-list-type', 'undefined'],
  ['x-kubernetes-list-map-keys', 'empty'],
  ['x-kubernetes-map-type', 'undefined'],
  ['x-kubernetes-validations', 'empty'],
  ['x-kindsmith-zero', 'undefined'],
];

/** Whether a keyword says anything, rather than being absent or spelling out its default. */
export function uses(schema: Schema, keyword: keyof Schema): boolean {
  const value = schema[keyword];
  if (keyword === 'default' || keyword === 'example') return value !== undefined;
  return Array.isArray(value) ? value.length > 0 : value !== undefined && value !== false && value !== '';
}

export function requireType(node: SchemaNode, where: string): void {
  const { schema } = node;
  if (schema.type || schema[INT_OR_STRING] || schema[PRESERVE] || schema[EMBEDDED]) return;
  node
    .at('type')
    .required(`must not be empty ${where}`, `Add a "type", or "${PRESERVE}: true" to allow any value.`);
}

/** The rules for every node, in a branch or not. */
export function checkKeywords(node: SchemaNode): void {
  const { uniqueItems, properties = {}, additionalProperties = true } = node.schema;
  if (uniqueItems) {
    const detail = 'uniqueItems cannot be set to true since the runtime complexity becomes quadratic';
    node.at('uniqueItems').forbidden(detail, 'Use "x-kubernetes-list-type: set".');
  }
  if (additionalProperties !== true && Object.keys(properties).length > 0) {
    const advice = additionalProperties
      ? 'Keep one of the two.'
      : 'Remove it: unknown fields are dropped anyway.';
    node
      .at('additionalProperties')
      .forbidden('additionalProperties and properties are mutual exclusive', advice);
  }
  if (node.schema[PRESERVE] === false)
    node.at(PRESERVE).invalid(false, 'must be true or undefined', 'Remove it.');
}

/** The rules for a node outside any branch. */
export function checkStructure(node: SchemaNode): void {
  const items = node.child('items');
  if (items) requireType(items, 'for specified array items');
  else if (node.schema.type === 'array') {
    node
      .at('items')
      .required('must be specified', 'Say what the list holds, such as "items: {type: string}".');
  }
  for (const member of node.members()) {
    if (member.written.schema !== items?.written.schema) requireType(member, 'for specified object fields');
  }
  for (const keyword of [PRESERVE, EMBEDDED] as const) {
    if (node.schema[INT_OR_STRING] && node.schema[keyword]) {
      node.at(keyword).invalid(true, `must be false if ${INT_OR_STRING} is true`, 'Keep one of the two.');
    }
  }
}

/** `anyOf: [{type: integer}, {type: string}]`, here or first in `allOf`, is the one place for a type in a branch. */
function intOrStringBranches({ anyOf, allOf }: Schema): Schema[] {
  const spelling = [{ type: 'integer' }, { type: 'string' }];
  const matches = (branches: readonly Schema[] = []) =>
    deepEqual(
      branches.map((branch) => (Object.keys(branch).length === 1 ? { type: branch.type } : {})),
      spelling,
    );
  return [anyOf, allOf?.[0]?.anyOf].flatMap((branches = []) => (matches(branches) ? branches : []));
}

/** Checks and returns all that lies in the branches of some nodes. */
export function checkBranches(nodes: readonly SchemaNode[]): SchemaNode[] {
  const exempt = new Set(nodes.flatMap(({ schema }) => intOrStringBranches(schema)));
  const inside = reachable(
    nodes.flatMap((node) => node.branches()),
    (node) => [...node.declaredMembers(), ...node.branches()],
  );
  for (const node of inside) {
    if (exempt.has(node.written.schema)) continue;
    for (const [keyword, state] of NOT_IN_BRANCHES) {
      if (!uses(node.schema, keyword)) continue;
      const advice = 'Move it out of allOf, anyOf, oneOf and not, which may only constrain values.';
      node.at(keyword).forbidden(`must be ${state} to be structural`, advice);
    }
    node
      .property('metadata')
      ?.written.place.forbidden('must not be specified in a nested context', 'Remove it.');
  }
  return inside;
}

/** A field that the root's branches constrain must also be declared outside them. */
export function checkBranchesAreDeclared(root: SchemaNode): void {
  const seen = new Map<Schema, Set<Schema>>();
  function compare(branch: SchemaNode, declared: SchemaNode): void {
    const partners = seen.get(branch.written.schema) ?? new Set();
    if (partners.has(declared.written.schema)) return;
    seen.set(branch.written.schema, partners.add(declared.written.schema));
    for (const inner of branch.branches()) compare(inner, declared);
    const pairs = [
      [branch.child('items'), declared.child('items'), declared.at('items')] as const,
      ...branch
        .properties()
        .map(
          ([name, child]) => [child, declared.property(name), declared.at('properties').entry(name)] as const,
        ),
    ];
    for (const [child, counterpart, place] of pairs) {
      if (child && counterpart) compare(child, counterpart);
      else if (child)
        place.required(
          `because it is defined in ${child.written.place.field}`,
          'Declare it here too, with its type.',
        );
    }
  }
  for (const branch of root.branches()) compare(branch, root);
}
