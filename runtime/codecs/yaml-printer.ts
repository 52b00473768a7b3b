import { isObject, type JsonObject } from '../values/json.js';
import { quote } from '../values/quote.js';
import { resolvePlain } from './yaml-scalars.js';

const INDENT = '  ';

/** YAML allows a key on the line of its value only up to 1024 characters. */
const MAX_SIMPLE_KEY = 1000;

const UNPRINTABLE = /[^\p{L}\p{M}\p{N}\p{P}\p{S} \n]/u;
const SYNTAX = /^[ ,[\]{}#&*!|>'"%@`]|^[-?](?: |$)|^---|^\.\.\.|:(?: |$)| #| $|\n/;

/** Dates, base 60, and other text that is a string here but not to every YAML reader. */
const AMBIGUOUS =
  /^(?:\d{4}-\d\d?-\d\d?(?:$|[Tt ])|[-+]?\d[\d_]*:[\d:._]+$|[-+]?[\d.]+[eE][-+]?\d+$|0x[\da-fA-F]+$|<<$|=$)/;

/** Prints a JSON value in block style with sorted keys, so that any YAML reader gets the same value back. */
export function printYaml(value: unknown): string {
  return `${print(value, '')}\n`;
}

/** The first line comes without its margin, since it may follow a dash. */
function print(value: unknown, margin: string): string {
  if (Array.isArray(value)) {
    return value.map((item) => `- ${print(item, margin + INDENT)}`).join(`\n${margin}`) || '[]';
  }
  if (isObject(value)) {
    const members = keysOf(value).map((key) => printMember(key, value[key], margin));
    return members.join(`\n${margin}`) || '{}';
  }
  if (typeof value !== 'string') return String(value ?? null);
  return fitsBlock(value) ? printBlock(value, margin || INDENT) : printInline(value);
}

function keysOf(object: JsonObject): string[] {
  return Object.keys(object)
    .filter((key) => object[key] !== undefined)
    .sort();
}

function printMember(key: string, value: unknown, margin: string): string {
  const name = printInline(key);
  const head = name.length > MAX_SIMPLE_KEY ? `? ${name}\n${margin}:` : `${name}:`;
  if (Array.isArray(value) && value.length > 0) return `${head}\n${margin}${print(value, margin)}`;
  const inner = margin + INDENT;
  const gap = isObject(value) && keysOf(value).length > 0 ? `\n${inner}` : ' ';
  return head + gap + print(value, inner);
}

export function printInline(text: string): string {
  const isPlain =
    !SYNTAX.test(text) &&
    !UNPRINTABLE.test(text) &&
    !AMBIGUOUS.test(text) &&
    resolvePlain(text).type === 'str';
  return isPlain ? text : quote(text);
}

/** Whether a literal block holds the text exactly, with no blank space that a reader could misjudge. */
export function fitsBlock(text: string): boolean {
  return text.includes('\n') && !UNPRINTABLE.test(text) && !/^[ \n]| \n| $|\n\n$/.test(text);
}

export function printBlock(text: string, margin: string): string {
  const [header, body] = text.endsWith('\n') ? ['|', text.slice(0, -1)] : ['|-', text];
  return `${header}\n${margin}${body.replace(/\n(?!\n)/g, `\n${margin}`)}`;
}
