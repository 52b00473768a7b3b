import { describe, expect, test } from 'vitest';
import { metaRef } from '../../../runtime/meta/definitions.js';
import { array, integer, object, string } from '../../runtime/model/crds.js';
import { readSpecs } from './projects.js';

const number = { type: 'number' };
const int32 = { ...integer, format: 'int32' };
const int64 = { ...integer, format: 'int64' };
const intOrString = { 'x-kubernetes-int-or-string': true };
const anything = { 'x-kubernetes-preserve-unknown-fields': true };
const embedded = { 'x-kubernetes-embedded-resource': true };
const record = (additionalProperties) => ({ type: 'object', additionalProperties });
const words = (...values) => ({ ...string, enum: values });
const all = (properties, more) => object(properties, { required: Object.keys(properties), ...more });
const rules = (...list) => ({ 'x-kubernetes-validations': list });

const NAME = '/** A name.\n * @maxLength 9 */ type Name = string;';
const name = { ...string, description: 'A name.', maxLength: 9 };
const PAIR = 'interface Pair { /** @minimum 1 */ x: Int32; y?: string }';
const x = { ...int32, minimum: 1 };

const SHARED = {
  'common.ts': NAME.replace('type', 'export type'),
  '../lib/index.ts': "export * from './size.js';",
  '../lib/size.ts': '\ufeff/**\r\n * @minimum 2\r\n */\r\nexport type Size = number;\r\n',
  'tree.yaml':
    'definitions: { Tree: { type: object, properties: { next: { $ref: "#/definitions/Tree" } } } }',
};

// The field, its schema, and any declarations.
const TYPES = [
  ['a: boolean', { type: 'boolean' }],
  ['a: number', number],
  ['a: number | bigint', int64],
  ['a: Integer', integer],
  ['a?: Int64', int64],
  ['a: Time | null', { ...string, format: 'date-time', nullable: true }],
  ['a: Duration', { ...string, format: 'duration' }],
  ['a: Bytes', { ...string, format: 'byte' }],
  ['a: IntOrString', intOrString],
  ['a: number | string', intOrString],
  ["a: Int32 | 'auto' | '1.x'", { ...intOrString, pattern: '^(auto|1\\.x)$' }],
  ["a: 0 | 'all'", { ...intOrString, enum: [0, 'all'] }],
  ['a: Quantity', { ...metaRef('Quantity'), 'x-kindsmith-canonical': ['quantity'] }],
  ['a: LabelSelector', metaRef('LabelSelector')],
  ['a?: Json', anything],
  ['a: JsonObject', { type: 'object', ...anything }],
  ['a: Record<string, unknown>', record(anything)],
  ['a: Embedded', { type: 'object', ...embedded, ...anything }],
  ['a: B', all({ b: string }, embedded), 'interface B extends Resource { b: string }'],
  ["a: 'z' | 'auto' | 'b'", words('z', 'auto', 'b')],
  ["a: 'z' | (string & {})", string],
  ['a: 3 | -1 | 0', { ...integer, enum: [3, -1, 0] }],
  ['a: 1 | 0.5', { ...number, enum: [1, 0.5] }],
  ['a: true', { type: 'boolean', enum: [true] }],
  ['a: E', words('b', 'z'), "enum E { Z = 'b', B = 'z' }"],
  ['a: E', { ...integer, enum: [0, 5, 6] }, 'enum E { A, B = 5, C }'],
  ['a: (typeof L)[number]', words('b', 'auto', 'z'), "const L = ['b', 'auto', 'z'] as const;"],
  ["a: Exclude<C, 'auto'>", words('b', 'z'), "type C = 'b' | 'auto' | 'z';"],
  ['a: keyof Pair', words('x', 'y'), PAIR],
  ['a: Id', string, "type Id = string & { readonly brand: 'Id' };"],
  ['a: readonly Name[]', array(name), NAME],
  ['a: ReadonlyArray<Array<Name | null>>', array(array({ ...name, nullable: true })), NAME],
  ['a: Record<string, Name>', record(name), NAME],
  ['a: { [key: string]: Name }', record(name), NAME],
  ["a: Record<'p' | 'q', Name>", all({ p: name, q: name }), NAME],
  ['a: { b: string; [key: string]: unknown }', all({ b: string }, anything)],
  ['a: { b: string | undefined; c?: never }', object({ b: string })],
  ["a: { __proto__: string; 'a-b': string }", all({ ['__proto__']: string, 'a-b': string })],
  ['a: Box<Name>', all({ v: array(name) }), `${NAME} interface Box<T> { v: T[] }`],
  ['a: Box<Box<Name>>', all({ v: all({ v: name }) }), `${NAME} type Box<T> = { v: T };`],
  ['a: B', all({ v: name }), `${NAME} interface Box<T> { v: T } interface B<U = Name> extends Box<U> {}`],
  ['a: Partial<Pair>', object({ x, y: string }), PAIR],
  ["a: Required<Omit<Pair, 'x'>>", all({ y: string }), PAIR],
  ["a: Pick<Pair, 'x'> & { z: Name }", all({ x, z: name }), `${PAIR}\n${NAME}`],
  ["a: Pair['x']", x, PAIR],
  ['a: Name', name, "import type { Name } from '../../common.js';"],
  ['a: lib.Size', { ...number, minimum: 2 }, "import type * as lib from '../../../lib/index.js';"],
];

const TAGS = [
  ['/** Mine. @maxLength 3 */ a: Name', { ...name, description: 'Mine.', maxLength: 3 }, NAME],
  [
    '/** @rule self.n < 9 */ a: B',
    all({ n: int32 }, rules({ rule: 'self.n > 0' }, { rule: 'self.n < 9' })),
    '/** A base. @rule self.n > 0 */ interface A { n: Int32 } interface B extends A {}',
  ],
  ['/** @items.minLength 1 @maxItems 2 */ a: string[]', array({ ...string, minLength: 1 }, { maxItems: 2 })],
  ['/** @values.items.maximum 1 */ a: Record<string, number[]>', record(array({ ...number, maximum: 1 }))],
  ['/** @exclusiveMinimum 0 */ a: number', { ...number, minimum: 0, exclusiveMinimum: true }],
  ['/** @maximum 9223372036854775807 */ a: Int64', { ...int64, maximum: 2n ** 63n - 1n }],
  ['/** @default no */ a?: string', { ...string, default: 'no' }],
  ["/** @default 'a @minimum' */ a?: string", { ...string, default: 'a @minimum' }],
  [
    "/** @default { b: ['c'] } */ a?: { b?: string[] }",
    object({ b: array(string) }, { default: { b: ['c'] } }),
  ],
  [
    '/** @pattern ^\\w+@default\\.[^"]*\\/x* */ a?: string',
    { ...string, pattern: '^\\w+@default\\.[^"]*/x*' },
  ],
  [
    '/** @pattern ^[^"]+ @home$ @default "a @home" */ a?: string',
    { ...string, pattern: '^[^"]+ @home$', default: 'a @home' },
  ],
  ['/** @pattern "^ @see $" */ a: string', { ...string, pattern: '^ @see $' }],
  [
    `/**\n * @rule self != 'a @minimum'\n *   && self != "*\\/"\n * @message can't be "that", ask @alice\n * @reason FieldValueForbidden\n */ a: string`,
    {
      ...string,
      ...rules({
        rule: `self != 'a @minimum' && self != "*/"`,
        message: `can't be "that", ask @alice`,
        reason: 'FieldValueForbidden',
      }),
    },
  ],
  [
    '/**\n * One.\n *\n * * `@minimum` {@link B}\n * @see elsewhere\n * @example f(1)\n * @deprecated Use b.\n */ a: string',
    { ...string, description: 'One.\n\n* `@minimum` {@link B}\n\nDeprecated: Use b.' },
  ],
  [
    '/** @trimmed @lowerCase @example "a" */ a: string',
    { ...string, example: 'a', 'x-kindsmith-canonical': ['trimmed', 'lower-case'] },
  ],
  ['/** @ref ../../tree.yaml#/definitions/Tree */ a: Json | null', { $ref: 'tree.Tree', nullable: true }],
];

// The field, what is reported, and any declarations.
const ERRORS = [
  ['/** @minimun 0 */ a: number', '3: @minimun is not a tag | Did you mean "@minimum"?'],
  ['/** Size. @min 0 */ a: number', '3: @min is not a tag | Did you mean "@minimum"?'],
  ['/** @frobnicate */ a: number', '3: @frobnicate is not a tag | See docs/typescript.md'],
  ['/** @minimum 0 */ a: string', '3: @minimum is for a number, and this is a string | Use @minLength'],
  [
    '/** @pattern a */ a: string[]',
    '3: @pattern is for a string, and this is a list | For each of its items, write @items.pattern.',
  ],
  ['/** @items.pattern a */ a: string', '3: @items.pattern is for a list'],
  ['/** @minimum few */ a: number', '3: @minimum needs a number, not few'],
  ['/** @minimum 1 @minimum 2 */ a: number', '3: @minimum is given twice'],
  ['/** @message no */ a: number', '3: @message belongs to no rule'],
  ['/** @shortName a */ a: number', '3: @shortName is for a kind'],
  ['/** @pattern /^a$/ */ a: string', '3: @pattern needs a pattern without slashes'],
  ['a: number; /** @minimum 0 */', '3: @minimum comes after what it is about'],
  ['/* @minimum 0 */ a: number', '3: @minimum is in a plain comment'],
  ['/**\n * @listType sett\n */ a: string[]', /^4: .*Did you mean "set"/],
  ['/**\n * @rule self > 0\n * @rule self.b\n */ a: Int32', /^5: .*compilation failed/s],
  ['a: B', /^6: .*should be less than or equal to 1/, '/** @maximum 1\n * @default 2 */ type B = number;'],
  ['a: any', '3: a has the type any, which a schema cannot hold | Give it a type'],
  ['a: Date', '3: a has the type Date, which a schema cannot hold | Use Time'],
  ['a: Date | string', '3: a has the type Date'],
  ['a: Map<string, string>', 'Use Record<string, T>'],
  ['a: () => void', '3: a has the type () => void'],
  ['a(): void', '3: a has the type () => void'],
  ['a: [string, number]', 'Use a list with @minItems'],
  ['a: `${number}px`', 'Use a string with a @pattern'],
  ['a: never', '3: a has the type never'],
  ['a: null', '3: a has the type null'],
  ['a: object', 'use JsonObject'],
  ['a: string | string[]', '3: a is a union of types that no one field can hold'],
  ['a: Int64 | boolean', '3: a is a union of types that no one field can hold'],
  ['a: { b: string } | { c: string }', '3: a is a union of objects that no field tells apart'],
  ["a: Name | ''", '3: a is a union, into which @maxLength cannot carry', NAME],
  ['a: Record<number, string>', '3: a has keys that are not plain strings'],
  ['a: { b: string; [key: string]: string }', '3: a has both named fields and an index signature'],
  ['a: Tree', '5: children has the recursive type Tree', 'interface Tree { children: Tree[] }'],
  ['a: Nest', '3: a has the recursive type Nest', 'type Nest = Nest[];'],
  ['a: G<string>', '5: more has the recursive type', 'interface G<T> { more: G<T[]> }'],
  ['a: Nope', "3: Cannot find name 'Nope'."],
  ['a: B', "5: Cannot find name 'Nope'.", 'interface B extends Nope { b: string }'],
  ['a: B', "5: Cannot find module './nope.js'", "import type { B } from './nope.js';"],
  ['a: string = = 1', 'Mend the syntax'],
];

const cases = [...TYPES, ...TAGS, ...ERRORS];
const results = readSpecs(
  cases.map(([field, , declarations]) => [field, declarations]),
  SHARED,
);
const rows = (table) => table.map((row) => [row[0], row[1], results[cases.indexOf(row)]]);

describe.each([
  ['a type gives its schema', TYPES],
  ['tags add to the schema', TAGS],
])('%s', (_, table) => {
  test.each(rows(table))('%j', (_, schema, { spec, reported }) => {
    expect(reported).toEqual([]);
    expect(spec.properties.a).toEqual(schema);
  });
});

test.each(rows(ERRORS))('%j is one error, with its line and advice', (_, expected, { spec, reported }) => {
  expect(reported).toEqual([
    expect[typeof expected === 'string' ? 'stringContaining' : 'stringMatching'](expected),
  ]);
  expect(spec).toBeUndefined();
});

test('types that multiply without end are refused', () => {
  const [{ reported }] = readSpecs([['a: G<string>', 'interface G<T> { l: G<T[]>; r: G<{ t: T }> }']]);
  expect(reported.join()).toContain('has the recursive type');
  expect(reported.length).toBeLessThan(5);
});
