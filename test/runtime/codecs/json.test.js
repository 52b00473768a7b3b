import { describe, expect, test } from 'vitest';
import {
  checkDepth,
  jsonTypeOf,
  parseJson,
  parseStoredJson,
  printJson,
  printSortedJson,
} from '../../../runtime/codecs/json.js';
import { deepEqual } from '../../../runtime/values/json.js';
import { forAll, jsonValue, nestedLists, refusal, textOf } from '../../support/arbitrary-input.js';

function duplicatesOf(text) {
  const duplicates = [];
  parseJson(text, duplicates);
  return duplicates;
}

describe('parseJson', () => {
  test.each([
    ['9007199254740991', 9007199254740991],
    ['9007199254740993', 9007199254740993n],
    ['-9223372036854775808', -9223372036854775808n],
    ['9223372036854775808', 2 ** 63],
    ['1e3', 1000],
    ['0.30000000000000004', 0.30000000000000004],
    ['"9007199254740993"', '9007199254740993'],
  ])('reads %s exactly', (text, value) => {
    expect(parseJson(`{"n":[${text}]}`)).toEqual({ n: [value] });
    expect(parseStoredJson(text)).toBe(value);
  });

  test('replaces lone surrogates and keeps pairs', () => {
    expect(parseJson('{"\\ud800":"\\ud83d\\ude00\\uDC00"}')).toEqual({ '\ufffd': '😀\ufffd' });
    expect(parseJson('"\ud800"')).toBe('\ufffd');
  });

  test('lets the last duplicate win, and reports each path once', () => {
    const text = '{"spec":{"list":[{"a":1,"\\u0061":2,"a":3}],"b":"\\":\\\\","b":0}}';
    expect(parseJson(text)).toEqual({ spec: { list: [{ a: 3 }], b: 0 } });
    expect(duplicatesOf(text)).toEqual(['spec.list[0].a', 'spec.b']);
  });

  test('reports at most a hundred duplicates', () => {
    expect(duplicatesOf(`[${Array(300).fill('{"a":1,"a":2}')}]`)).toHaveLength(100);
  });

  test('takes __proto__ for an ordinary key beside a wide number', () => {
    expect(Object.keys(parseJson('{"__proto__":{},"n":1e3}'))).toEqual(['__proto__', 'n']);
  });

  test('allows 500 levels and no more', () => {
    expect(refusal(() => checkDepth(parseJson(nestedLists(500))))).toBeUndefined();
    expect(() => parseJson(nestedLists(501))).toThrow('exceeded max depth of 500');
    expect(() => parseJson('{"a":'.repeat(500_000))).toThrow('exceeded max depth of 500');
    expect(() => checkDepth(JSON.parse(nestedLists(501)))).toThrow('exceeded max depth of 500');
  });

  test.each([
    ['', 'unexpected end of JSON input'],
    ['{"a":"b', 'unexpected end of JSON input'],
    ['[NaN]', "invalid character 'N' looking for beginning of value"],
    ['é', "invalid character 'Ã' looking for beginning of value"],
    ["'", "invalid character '\\'' looking for beginning of value"],
    ['{a', "invalid character 'a' looking for beginning of object key string"],
    ['{"a" 1', "invalid character '1' after object key"],
    ['{"a":01}', "invalid character '1' after object key:value pair"],
    ['[1 2]', "invalid character '2' after array element"],
    ['{}x', "invalid character 'x' after top-level value"],
    ['tru', "invalid character ' ' in literal true (expecting 'e')"],
    ['-a', "invalid character 'a' in numeric literal"],
    ['1.a', "invalid character 'a' after decimal point in numeric literal"],
    ['1e', "invalid character ' ' in exponent of numeric literal"],
    ['"\n"', "invalid character '\\n' in string literal"],
    ['"\\x"', "invalid character 'x' in string escape code"],
    ['"\\u12g"', "invalid character 'g' in \\u hexadecimal character escape"],
    ['[1e999]', 'json: cannot unmarshal number 1e999 into Go value of type float64'],
  ])('refuses %j in the words of Kubernetes', (text, message) => {
    expect(refusal(() => parseJson(text))).toMatchObject({ code: 400, message });
  });

  test('accepts what JSON.parse accepts, and refuses the rest with a Status', () => {
    forAll(textOf([...'{}[]":,\\ -.01u', '"a"', '"a":', 'true', 'null']), (text) => {
      if (refusal(() => parseJson(text, []))) expect(() => JSON.parse(text)).toThrow(SyntaxError);
      else expect(() => JSON.parse(text)).not.toThrow();
    });
  });
});

describe('printing', () => {
  test('every value reads back the same', () => {
    forAll(jsonValue, (value) => {
      for (const text of [printJson(value), printJson(value, 2), printSortedJson(value)]) {
        expect(deepEqual(parseJson(text), value)).toBe(true);
        expect(deepEqual(parseStoredJson(text), value)).toBe(true);
        expect(duplicatesOf(text)).toEqual([]);
      }
    });
  });

  test.each([0, 2])('a bigint does not change the layout, with an indent of %i', (indent) => {
    const around = (n) => ({ b: [n, {}, [], undefined], absent: undefined, a: { c: null } });
    expect(printJson(around(7n), indent)).toBe(JSON.stringify(around(7), undefined, indent));
  });

  test('sorts keys at every level, as text', () => {
    expect(printSortedJson({ b: [{ 9: 1, 10: 2 }], a: 1n })).toBe('{"a":1,"b":[{"10":2,"9":1}]}');
  });
});

test('jsonTypeOf names each type as messages do', () => {
  expect(['', 1, 1n, true, [], {}, null].map(jsonTypeOf).join(' ')).toBe(
    'string number number bool array object null',
  );
});
