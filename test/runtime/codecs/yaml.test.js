import { describe, expect, test } from 'vitest';
import { parseYaml, parseYamlDocuments, printYaml } from '../../../runtime/codecs/yaml.js';
import { deepEqual } from '../../../runtime/values/json.js';
import { forAll, jsonValue, nestedLists, refusal, textOf } from '../../support/arbitrary-input.js';

const soup = textOf([
  ...'\n\n \t[]{},"\'|>#?:\\a1',
  '- ',
  ': ',
  '? ',
  '&a ',
  '*a ',
  '<<: ',
  '!!int ',
  '!!set ',
  '! ',
  '---\n',
  '...\n',
  '%YAML 1.1\n',
  '\\U99999999',
  '!<',
  '!%',
]);

describe('parseYaml', () => {
  test.each([
    ['[y, Yes, ON, n, off, oN, "yes", ~, Null]', [true, true, true, false, false, 'oN', 'yes', null, null]],
    ['[010, 0o10, 08, -0x1F, 0b11, 1_000, +1, _1, 0x]', [8, 8, 8, -31, 3, 1000, 1, '_1', '0x']],
    ['[1e3, .5, 1., 1e999, ._5, .]', [1000, 0.5, 1, '1e999', '._5', '.']],
    ['[9223372036854775807, 9223372036854775808]', [9223372036854775807n, 2 ** 63]],
    ['[2001-01-01, 1:30]', ['2001-01-01', '1:30']],
    ['[!!binary aGk=, !!str 1, !!int "1", !!float 1, !other 1]', ['hi', '1', 1, 1, '1']],
    [
      '{0x10: a, yes: b, 1.23456789012: c, 1e7: d, e}',
      { 16: 'a', true: 'b', 1.2345679: 'c', '1e+07': 'd', e: null },
    ],
    ['%YAML 1.1\n---\na: 2001-01-01', { a: '2001-01-01' }],
    ['a: 1\n---\n[broken', { a: 1 }],
    ['# nothing', null],
  ])('reads %j as Kubernetes does', (text, value) => {
    expect(parseYaml(text)).toEqual(value);
  });

  test('expands aliases into copies', () => {
    const { a, b } = parseYaml('a: &x {list: [1]}\nb: *x');
    a.list.push(2);
    expect(b).toEqual({ list: [1] });
  });

  test('merges in the order written, and the first of several maps wins', () => {
    const text = 'a: &a {p: 1, q: 1}\nb: &b {p: 2, r: 2}\nc: {p: 0, <<: [*a, *b], q: 3}';
    expect(parseYaml(text).c).toEqual({ p: 1, q: 3, r: 2 });
  });

  test.each([
    ['a: 1\nb: 2\na: 3', 3],
    ['{"a": 1, "b": 2,\n"a": 3}', 2],
  ])('lets the last duplicate of %j win, and reports its line', (text, line) => {
    const duplicates = [];
    expect(parseYaml(text, duplicates)).toEqual({ a: 3, b: 2 });
    expect(duplicates).toEqual([`line ${line}: key "a" already set in map`]);
  });

  const bomb = Array.from({ length: 40 }, (_, n) => `- &a${n + 1} [*a${n}, *a${n}]`).join('\n');

  test.each([
    ['infinity', 'a: .inf', 'unsupported value: +Inf'],
    ['NaN', 'a: .nan', 'unsupported value: NaN'],
    ['bad base64', 'a: !!binary aGk', '!!binary value contains invalid base64 data'],
    ['a wrong tag', 'a: !!int 1.5', 'cannot decode !!float `1.5` as a !!int'],
    ['a list as a key', '[a]: b', 'invalid map key'],
    ['a merge of a number', '<<: 1', 'map merge requires map or sequence of maps as the value'],
    ['an unknown anchor', 'a: *b', "unknown anchor 'b' referenced"],
    ['a cycle', '&a [*a]', "anchor 'a' value contains itself"],
    ['a control character', 'a: "\x01"', 'control characters are not allowed'],
    ['bad syntax', 'a: 1\nb: c: d', 'line 2: '],
    ['an alias bomb', `- &a0 x\n${bomb}`, 'document contains excessive aliasing'],
    [
      'many aliases of a long text',
      `[&a ${'x'.repeat(1e6)}, *a, *a, *a, *a]`,
      'document contains excessive aliasing',
    ],
    ['501 levels', nestedLists(501), 'exceeded max depth of 500'],
    ['a million levels', '- '.repeat(1e6), 'exceeded max depth of 500'],
    ['depth made of aliases', `[&a ${nestedLists(499)}, [*a]]`, 'exceeded max depth of 500'],
    ['too many tokens', '\n'.repeat(500_001), 'document has more than 500000 tokens'],
  ])('refuses %s', (_, text, message) => {
    expect(refusal(() => parseYaml(text))).toMatchObject({
      code: 400,
      message: expect.stringContaining(`yaml: ${message}`),
    });
  });

  test('allows 500 levels', () => {
    expect(JSON.stringify(parseYaml(`${'- '.repeat(500)}1`))).toHaveLength(1001);
  });

  test('refuses any text only with a Status', () => {
    forAll(soup, (text) =>
      expect(refusal(() => parseYaml(text, []))?.message ?? 'yaml: ').toMatch(/^yaml: /),
    );
  });
});

describe('printYaml', () => {
  test('prints block style with sorted keys', () => {
    const value = { b: [{ d: 1n, c: [] }, [1, null]], a: { text: 'one\n\ntwo\n', absent: undefined } };
    expect(printYaml(value)).toBe(
      'a:\n  text: |\n    one\n\n    two\nb:\n- c: []\n  d: 1\n- - 1\n  - null\n',
    );
  });

  test.each(['yes', 'on', '', '010', '1e3', '1:30', '2001-01-01', '<<', 'a: b', ' a'])(
    'quotes %j',
    (text) => {
      expect(printYaml({ [text]: text })).toBe(`"${text}": "${text}"\n`);
    },
  );

  test('prints a key too long for one line so that it reads back', () => {
    const value = [{ ['k'.repeat(2000)]: { ['l'.repeat(2000)]: [1] } }];
    expect(parseYaml(printYaml(value))).toEqual(value);
  });

  test('every value reads back the same', () => {
    forAll(jsonValue, (value) => expect(deepEqual(parseYaml(printYaml(value)), value)).toBe(true));
  });
});

describe('parseYamlDocuments', () => {
  test('reads every document, whatever its neighbours hold', () => {
    const documents = parseYamlDocuments(
      '\ufeffa: 1\r\n---\r\n---\r\nb: c: d\r\n---\r\ne: *f\r\n---\r\ng: yes\r\n',
    );
    expect(documents.map(({ value }) => value)).toEqual([{ a: 1 }, null, null, null, { g: true }]);
    expect(documents.map(({ problems }) => problems.map(({ line }) => line))).toEqual([[], [], [4], [6], []]);
  });

  test('locates a key, an item, or the nearest ancestor', () => {
    const [, { locate }] = parseYamlDocuments('a: 1\n---\nspec:\n  list:\n  - x\n  - name: y\n    size: 1\n');
    expect(locate(['spec', 'list', 1, 'size'])).toEqual({ line: 7, column: 5 });
    expect(locate(['spec', 'list', 0])).toEqual({ line: 5, column: 5 });
    expect(locate(['spec', 'list', 9, 'size'])).toEqual({ line: 4, column: 3 });
    expect(locate([])).toEqual({ line: 3, column: 1 });
  });

  test('takes a duplicate key for a problem, but not the override of a merged one', () => {
    const [{ problems }] = parseYamlDocuments('a: &a {p: 1}\nb:\n  <<: *a\n  p: 2\n  p: 3\n');
    expect(problems).toEqual([{ line: 5, column: 3, message: 'duplicate key "p"' }]);
  });

  test('reads JSON that is indented with tabs', () => {
    const value = { a: { b: [1, { c: 'yes' }] } };
    const [document] = parseYamlDocuments(JSON.stringify(value, undefined, '\t'));
    expect(document).toMatchObject({ value, problems: [] });
    expect(document.locate(['a', 'b'])).toEqual({ line: 3, column: 3 });
  });

  test('reports nesting that is too deep', () => {
    expect(parseYamlDocuments('['.repeat(1e5))).toMatchObject([
      { problems: [{ message: 'exceeded max depth of 500' }] },
    ]);
  });

  test('never throws, and gives every problem a place', () => {
    forAll(soup, (text) => {
      for (const { problems, locate } of parseYamlDocuments(text)) {
        for (const { line } of [...problems, locate(['a', 0])]) expect(line).toBeGreaterThan(0);
      }
    });
  });
});
