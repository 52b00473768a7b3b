// What the text of a scalar means to Kubernetes: YAML 1.1's booleans and octal, without dates or base 60.
import { formatFloat, toInt64 } from './numbers.js';

type ScalarValue = null | boolean | number | bigint | string;

export interface TypedScalar {
  readonly type: 'null' | 'bool' | 'int' | 'float' | 'str';
  readonly value: ScalarValue;
}

const spellings = (words: string, type: TypedScalar['type'], value: ScalarValue) =>
  words.split(' ').map((word): [string, TypedScalar] => [word, { type, value }]);

const WORDS: ReadonlyMap<string, TypedScalar> = new Map([
  ['', { type: 'null', value: null }],
  ...spellings('~ null Null NULL', 'null', null),
  ...spellings('y Y yes Yes YES true True TRUE on On ON', 'bool', true),
  ...spellings('n N no No NO false False FALSE off Off OFF', 'bool', false),
  ...spellings('.inf .Inf .INF +.inf +.Inf +.INF', 'float', Infinity),
  ...spellings('-.inf -.Inf -.INF', 'float', -Infinity),
  ...spellings('.nan .NaN .NAN', 'float', NaN),
]);

const NUMBER_START = /^(?:[-+\d]|\.\d)/;
const INTEGER = /^([-+]?)(0x[\da-f]+|0o?[0-7]+|0b[01]+|0|[1-9]\d{0,19})$/i;
const FLOAT = /^[-+]?(?:\.\d+|\d+(?:\.\d*)?)(?:e[-+]?\d+)?$/i;
const BASE64 = /^[A-Za-z\d+/]*={0,2}$/;
const DATE = /^\d{4}-\d\d?-\d\d?(?:$|[Tt ])/;

/** The meaning of a scalar that has neither quotes nor a tag. */
export function resolvePlain(text: string): TypedScalar {
  const resolved = NUMBER_START.test(text) ? resolveNumber(text.replaceAll('_', '')) : undefined;
  return resolved ?? WORDS.get(text) ?? { type: 'str', value: text };
}

function resolveNumber(text: string): TypedScalar | undefined {
  const [, sign, digits] = INTEGER.exec(text) ?? [];
  if (digits !== undefined) {
    const magnitude = BigInt(digits.replace(/^0(?=\d)/, '0o'));
    const value = toInt64(sign === '-' ? -magnitude : magnitude);
    if (value !== undefined) return { type: 'int', value };
    if (sign === '' && magnitude < 2n ** 64n) return { type: 'float', value: Number(magnitude) };
  }
  const value = FLOAT.test(text) ? Number(text) : NaN;
  return Number.isFinite(value) ? { type: 'float', value } : undefined;
}

/** The meaning of a scalar with a tag, or else a complaint. An unknown tag makes a string. */
export function resolveTagged(text: string, tag: string): TypedScalar | string {
  const wanted = tag.replace('tag:yaml.org,2002:', '');
  if (wanted === 'binary') return resolveBinary(text.replace(/[\r\n]/g, ''));
  const isChecked = ['null', 'bool', 'int', 'float', 'timestamp'].includes(wanted);
  if (!isChecked || (wanted === 'timestamp' && DATE.test(text))) return { type: 'str', value: text };
  const found = resolvePlain(text);
  if (found.type === wanted) return found;
  if (found.type === 'int' && wanted === 'float') return { type: 'float', value: Number(found.value) };
  return `cannot decode !!${found.type} \`${text}\` as a !!${wanted}`;
}

function resolveBinary(text: string): TypedScalar | string {
  if (text.length % 4 !== 0 || !BASE64.test(text)) return '!!binary value contains invalid base64 data';
  return { type: 'str', value: Buffer.from(text, 'base64').toString() };
}

/** The string that a scalar becomes as a key. A float keeps only the digits of its 32-bit form. */
export function keyOf({ type, value }: TypedScalar): string {
  if (type !== 'float') return String(value);
  const narrow = Math.fround(Number(value));
  if (Number.isNaN(narrow)) return '.nan';
  if (!Number.isFinite(narrow)) return narrow < 0 ? '-.inf' : '.inf';
  let digits = 1;
  while (Math.fround(Number(narrow.toPrecision(digits))) !== narrow) digits++;
  return formatFloat(Number(narrow.toPrecision(digits)));
}
