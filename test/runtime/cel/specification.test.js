import { tests } from '@bufbuild/cel-spec/testdata/conformance.js';
import { expect, test } from 'vitest';
import { compile } from '../../../runtime/cel/compile.js';
import { CompileError, Failure } from '../../../runtime/cel/errors.js';
import { standardFunctions } from '../../../runtime/cel/library/index.js';
import { Meter } from '../../../runtime/cel/meter.js';
import { parse } from '../../../runtime/cel/parse.js';
import { plan } from '../../../runtime/cel/plan.js';
import { DYN, printType } from '../../../runtime/cel/types.js';
import { BuiltMap, List, Mapping, TypeValue, Uint } from '../../../runtime/cel/values.js';
import { reasonToSkip } from './specification-skips.js';

function casesOf(suite, path) {
  const own = (suite.tests ?? []).map(({ original, type }) => ({
    ...original,
    type,
    path: `${path}${original.name}`,
  }));
  return [...own, ...(suite.suites ?? []).flatMap((inner) => casesOf(inner, `${path}${inner.name}/`))];
}

const READERS = {
  nullValue: () => null,
  boolValue: (value) => value,
  stringValue: (value) => value,
  int64Value: BigInt,
  uint64Value: (value) => new Uint(BigInt(value)),
  doubleValue: Number,
  bytesValue: (value) => Buffer.from(value, 'base64'),
  typeValue: (name) => new TypeValue(name),
  listValue: ({ values = [] }) => List.of(values.map(read)),
  mapValue: ({ entries = [] }) => new BuiltMap(entries.map(({ key, value }) => [read(key), read(value)])),
};
const read = (value) => Object.entries(value).map(([kind, content]) => READERS[kind](content))[0];

/** Unlike CEL's equality, comparing these tells `1` from `1u`. */
function plain(value) {
  if (value instanceof List) return value.toArray().map(plain);
  if (value instanceof Mapping) return new Map(value.keys().map((key) => [key, plain(value.get(key))]));
  return value === 0 ? 0 : value;
}

function run({ expr, typeEnv = [], bindings = {}, disableCheck, checkOnly }) {
  const names = [...new Set([...Object.keys(bindings), ...typeEnv.map(({ name }) => name)])];
  const variables = Object.fromEntries(names.map((name) => [name, DYN]));
  const environment = { functions: standardFunctions(), variables, mixedLiterals: true };
  const { evaluate, type } = disableCheck
    ? { evaluate: plan(parse(expr), environment) }
    : compile(expr, environment);
  const values = Object.values(bindings).map(({ value }) => read(value));
  return { type: names.length === 0 && type, value: checkOnly || evaluate(values, new Meter()) };
}

const cases = casesOf(tests, '');
const kept = cases.filter((each) => !reasonToSkip(each));

test('only the listed cases are skipped', () => {
  expect({ all: cases.length, kept: kept.length }).toEqual({ all: 2344, kept: 1379 });
});

test.each(kept.map((each) => [each.path, each]))('%s', (_, each) => {
  if (each.evalError || each.anyEvalErrors) {
    expect(() => run(each), each.expr).toThrow(
      expect.toSatisfy((error) => error instanceof Failure || error instanceof CompileError),
    );
    return;
  }
  const { value, type } = run(each);
  const expected = each.value ?? each.typedResult?.result;
  expect(plain(value), each.expr).toStrictEqual(expected && !each.checkOnly ? plain(read(expected)) : true);
  if (type && each.type) expect(printType(type), each.expr).toBe(each.type);
});
