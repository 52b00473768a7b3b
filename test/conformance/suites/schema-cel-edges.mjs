import { crd, use } from '../lib/kinds.mjs';
import {
  creates, integer, intOrString, kindsOf, list, map, mapList, object, preserved, rules, scenariosOf, setList, specOnly, string, updates,
} from '../lib/schemas.mjs';

const GROUP = 'cel-edges.conformance.test';
const short = (more) => string({ maxLength: 40, ...more });
const ones = (count) => Array(count).fill(1);
const numbers = (maxItems, ...all) => list(integer(), { maxItems, ...rules(...all) });
const PAIRS = 'self.all(a, self.all(b, a + b >= 0))';

/** A row that refuses each input with the value of an expression as the message, or with its error. */
const shows = (field, expression, inputs, schema = short()) => [
  field,
  { ...schema, ...rules({ rule: `[${expression}].size() == 0`, message: 'unprintable', messageExpression: `'<%s>'.format([${expression}])` }) },
  [],
  inputs,
];

const values = creates(GROUP, 'Value', {
  'strings become numbers': shows('ints', 'int(self)', ['+1', '1.0', ' 1', '9223372036854775808']),
  'doubles are read and printed': shows('doubles', 'double(self)', ['1e6', '123456', '.00001', '-Inf', 'nan', '1e999', '']),
  'fixed and scientific clauses': shows('clauses', "'%.1f %.0f %e %.20e'.format([double(self), double(self), double(self), double(self)])", ['0.25', '-1234567.5', '0.00012', '0']),
  'durations are read and printed': shows('durations', '[string(duration(self)), string(int(duration(self)))]', ['1h1.5s', '-.5ms', '1d', '2562048h']),
  'timestamps are read and printed': shows('times', 'string(timestamp(self))', ['1969-12-31T23:59:59.25Z', '2020-02-30T00:00:00Z', '2020-01-01t00:00:00z']),
  'time zones shift the clock': shows('zones', "timestamp('2021-07-01T00:00:00Z').getHours(self)", ['Europe/Paris', '-02:30', 'UTC', 'Mars/Base']),
  'format duration takes days and words': shows('loose', 'self', ['1d', '2 weeks', '90m'], short({ format: 'duration' })),
  'an empty separator splits code points': shows('split', "self.split('', 2) + [self.replace('', '-', 2)]", ['😀bc', '']),
  'searching from an offset': shows('search', "[self.indexOf('a', 2), self.lastIndexOf('a', 2), self.indexOf('', 2), self.lastIndexOf('')]", ['aaaa', 'aa', 'a', '']),
  'findAll and empty matches': shows('found', "self.findAll('a*')", ['baac', '']),
  'parts of urls': shows('urls', '[url(self).getScheme(), url(self).getHost(), url(self).getPort(), url(self).getEscapedPath()]', [
    'HTTP://u:p@Host:80/a/../%2f', '/é?x', 'mailto:a@b', '//a/b', 'http://a:b/', '/%zz',
  ]),
  'addresses print canonically': shows('ips', 'string(ip(self))', ['1:0:0:2:0:0:0:3', '::1.2.3.4', '1.2.3', '1.2.3.4.5', '1.2.3.256', '1.2.x.4']),
  'blocks are masked': shows('cidrs', 'string(cidr(self).masked())', ['2001:db8::1/29', '1.2.3.4/0', '1.2.3.4/08', 'x/8']),
  'which quantities are integers': shows('amounts', 'quantity(self).asInteger()', ['1.5k', '1.0', '1.5Gi', '1e18', '1e19', '1Ti', '1K', '+.5e1']),
  'versions are normalized': shows('versions', 'semver(self, true).minor()', ['v1.02', '1-a', '1.2.3-', '1.2.3+a_b', '1..2']),
  'a name has the faults of metadata': shows('names', 'format.dns1035LabelPrefix().validate(self).orValue([])', ['a-', '-', '1']),
  'optional elements are left out': shows('optional', "[?self.?a, ?self[?'b']] + {?'k': self.?a}.map(k, 0)", [{ a: 1 }, { b: 2 }], map(integer(), { maxProperties: 2 })),
  'adding map lists merges by key': shows(
    'merged', '(self[0] + self[1]).map(e, e.v)', [[[{ k: 1, v: 1 }, { k: 2, v: 2 }], [{ k: 3, v: 3 }, { k: 1, v: 4 }]]],
    list(mapList(['k'], object({ k: integer(), v: integer() }, { required: ['k'] }), { maxItems: 4 }), { maxItems: 2 }),
  ),
  'only a set on the left ignores order': shows('sided', '[self == [2, 1], [2, 1] == self]', [[1, 2]], setList(integer(), { maxItems: 4 })),
  'null items and values are null': shows('nulls', '[dyn(self.a) == null, has(self.a)]', [{ a: null }], map(integer({ nullable: true }), { maxProperties: 2 })),
});

const reports = creates(GROUP, 'Report', {
  'a value of the wrong dynamic type has no overload': ['dynamic', intOrString(rules('self > 1')), [2], ['a']],
  'a duplicate object is not shown': ['duplicate', object({}, rules({ rule: 'false', reason: 'FieldValueDuplicate' })), [], [{}]],
  'an error ignores fieldPath and reason': [
    'error', object({ n: integer() }, rules({ rule: 'self.n > 0', fieldPath: '.n', reason: 'FieldValueRequired' })), [], [{}, { n: 0 }],
  ],
  'a built message is trimmed, and must be one short line': [
    'built', string({ maxLength: 6000, ...rules({ rule: 'false', reason: 'FieldValueForbidden', messageExpression: 'self' }) }), [],
    [' a ', 'a\nb', 'a\n', 'a'.repeat(5121)],
  ],
  'unknown fields that are kept count in equality': [
    'kept', list(object({ n: integer() }, preserved), { maxItems: 2, ...rules('self[0] == self[1]') }), [[{ x: 1 }, { x: 1 }]], [[{ x: 1 }, { x: 2 }]],
  ],
  'a rule may cost just under the limit': ['near', numbers(400, PAIRS), [ones(370)], [ones(385)]],
  'a message may cost too much': [
    'wordy', numbers(900, { rule: 'false', messageExpression: `${PAIRS} ? 'a' : 'b'` }), [], [ones(900)],
  ],
  'the rules of an object share a budget': ['shared', numbers(370, ...Array(12).fill(PAIRS)), [ones(10)], [ones(370)]],
});

const transitions = updates(GROUP, 'Change', {
  'an old null is no past': ['nulled', integer({ nullable: true, ...rules('self == oldSelf') }), null, [1]],
  'a rule may compare with the whole old map': ['whole', map(integer(), { maxProperties: 4, ...rules('self == oldSelf') }), { a: 1 }, [{ a: 1 }], [{ a: 1, b: 1 }]],
});

// Only the first version has rules, so the second can store what they refuse.
const positive = (more) => integer(more && rules('self > 0'));
const ratchetSpec = (strict) =>
  object({
    other: integer(),
    n: positive(strict),
    plain: list(positive(strict), { maxItems: 4 }),
    keyed: mapList(['k'], object({ k: integer(), n: positive(strict) }, { required: ['k'] }), { maxItems: 4 }),
    broken: object({ n: integer() }, strict && rules('self.n > 0')),
  });
const ratchet = crd(GROUP, 'Ratchet', { spec: ratchetSpec(true), status: object({ n: integer() }) }, { subresources: { status: {} } });
const [lax] = crd(GROUP, 'Ratchet', { spec: ratchetSpec(), status: object({ n: integer() }) }, { name: 'v2', storage: false }).spec.versions;
ratchet.spec.versions.push(lax);

const ratchets = (spec, ...patches) => async (t) => {
  const namespace = await t.namespace();
  const [strict, loose] = [use(ratchet, namespace), use(ratchet, namespace, 'v2')];
  await t.setup.post(loose.path, loose.make('a', { spec }));
  for (const patch of patches) await t.mergePatch(`${strict.path}/a?dryRun=All`, { spec: patch }, specOnly);
  await t.mergePatch(`${strict.path}/a/status`, { status: { n: 1 } }, specOnly);
};

const tables = [values, reports, transitions];
export const kinds = [...kindsOf(tables), ratchet];

export default {
  ...scenariosOf(tables),
  'a value that has not changed is excused': ratchets({ n: 0 }, { other: 1 }, { n: -1 }),
  'an item of a plain list is excused only with the whole list': ratchets({ plain: [0] }, { other: 1 }, { plain: [0, 1] }),
  'an item of a map list is excused by its key': ratchets({ keyed: [{ k: 1, n: 0 }] }, { keyed: [{ k: 2 }, { k: 1, n: 0 }] }, { keyed: [{ k: 2, n: 0 }] }),
  'a rule that cannot be evaluated on an unchanged value': ratchets({ broken: {} }, { other: 1 }),

  async 'a missing name stops rules, and a bad one does not'(t) {
    const { path, make } = use(ratchet, await t.namespace());
    await t.post(path, make(undefined, { spec: { n: 0 } }));
    await t.post(path, make('A', { spec: { n: 0 } }));
  },
};
