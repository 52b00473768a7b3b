// A kind that declares everything, and where kube-apiserver refuses some writes to its exported CRD.
import { metaRef } from '../../../runtime/meta/definitions.js';
import { crd, object } from '../../support/schemas.js';

export const text = { type: 'string', maxLength: 32 };
const fixed = (node) => ({ ...node, 'x-kindsmith-immutable': true });
const formed = (node, ...forms) => ({ ...node, 'x-kindsmith-canonical': forms });
const list = (items, more) => ({ type: 'array', items, maxItems: 8, ...more });
const keyed = (properties) =>
  list(object(properties, { required: ['name'] }), {
    'x-kubernetes-list-type': 'map',
    'x-kubernetes-list-map-keys': ['name'],
  });

const spec = object({
  colour: fixed({ ...text, nullable: true }),
  namespace: object({ 'odd-name': fixed(text) }),
  zones: fixed(list(text, { 'x-kubernetes-list-type': 'set' })),
  tags: formed(list(formed(text, 'trimmed', 'lower-case')), 'sorted', 'unique'),
  parts: formed(keyed({ name: text, serial: fixed(text) }), 'sorted'),
  cpu: formed(text, 'quantity'),
  memory: metaRef('Quantity'),
  template: object({ metadata: metaRef('ObjectMeta'), selector: metaRef('LabelSelector') }),
  tree: { $ref: 'Tree' },
});
const status = object({ node: fixed(text), conditions: { 'x-kindsmith-conditions': true } });

export const declared = {
  ...crd(
    'Widget',
    { v1: { properties: { metadata: metaRef('ObjectMeta'), spec, status } } },
    { 'x-kindsmith-name-format': 'dns-label' },
  ),
  definitions: {
    Tree: object(
      { name: text, id: fixed(text), children: { ...keyed({}), items: { $ref: 'Tree' } } },
      { required: ['name'] },
    ),
  },
};

const inSpec = ([before, after, fields]) => [before && { spec: before }, { spec: after }, fields];

/** The old object or `null`, the new one, and the fields at fault. */
export const changes = [
  ...[
    [{ colour: 'a' }, { colour: 'a', cpu: '1' }, []],
    [{ colour: 'a' }, { colour: 'b' }, ['spec.colour']],
    [{}, { colour: 'b' }, ['spec.colour']],
    [{ colour: 'a' }, {}, ['spec.colour']],
    [{ colour: 'a' }, { colour: null }, ['spec.colour']],
    [{}, { colour: null }, []],
    [{ namespace: { 'odd-name': 'a' } }, {}, ['spec.namespace.odd-name']],
    [{ zones: ['a', 'b'] }, { zones: ['b', 'a'] }, []],
    [{ parts: [{ name: 'a', serial: '1' }] }, { parts: [{ name: 'b', serial: '2' }] }, []],
    [
      { parts: [{ name: 'b', serial: '1' }] },
      { parts: [{ name: 'a' }, { name: 'b' }] },
      ['spec.parts[1].serial'],
    ],
    [
      { tree: { name: 'a', children: [{ name: 'b', id: '1' }] } },
      { tree: { name: 'a', children: [{ name: 'b', id: '2' }] } },
      ['spec.tree.children[0].id'],
    ],
    [null, { tags: ['a', 'b', 'É'], memory: 2, cpu: '500m' }, []],
    [null, { tags: ['b', 'a'] }, ['spec.tags']],
    [null, { tags: ['a', 'a'] }, ['spec.tags']],
    [null, { tags: ['A', 'b\u0085'] }, ['spec.tags[0]', 'spec.tags[1]']],
    [null, { parts: [{ name: 'b' }, { name: 'a' }] }, ['spec.parts']],
    [null, { cpu: 'k' }, ['spec.cpu']],
  ].map(inSpec),
  [{}, { status: { node: 'a' } }, []],
  [{ status: { node: 'a' } }, {}, ['status.node']],
  [null, { metadata: { name: 'a.b' } }, ['<nil>']],
];
