import { fitsBlock, printBlock, printInline } from '../../runtime/codecs/yaml-printer.js';
import { isObject, type Json, type JsonObject } from '../../runtime/values/json.js';
import { quote } from '../../runtime/values/quote.js';

const INDENT = '  ';
const WIDTH = 110;

/** YAML allows a key on the line of its value only up to 1024 characters. */
const MAX_SIMPLE_KEY = 1000;

/** Keys whose members are each a schema, and so get a line each. */
const LISTINGS = ['properties', 'definitions'];

/** Prints YAML as a person would write it: keys in their given order, and whatever is short on one line. */
export function printDocument(document: JsonObject): string {
  return `${printLines(document, '')}\n`;
}

function membersOf(object: JsonObject): [string, Json][] {
  return Object.entries(object).flatMap(([key, value]) => (value === undefined ? [] : [[key, value]]));
}

/** The first line comes without its margin, since it may follow a dash. */
function printLines(value: Json[] | JsonObject, margin: string): string {
  const inner = margin + INDENT;
  const lines = Array.isArray(value)
    ? value.map((item) => `- ${printValue(item, inner, WIDTH - inner.length, '')}`)
    : membersOf(value).map(([key, member]) => {
        const name = printInline(key);
        const head = name.length > MAX_SIMPLE_KEY ? `? ${name}\n${margin}:` : `${name}:`;
        const room = LISTINGS.includes(key) || !margin ? 0 : WIDTH - margin.length - head.length - 1;
        const text = printValue(member, inner, room, `\n${inner}`);
        return text.startsWith('\n') ? head + text : `${head} ${text}`;
      });
  return lines.join(`\n${margin}`);
}

function printValue(value: Json, margin: string, room: number, beforeLines: string): string {
  if (typeof value === 'string') return fitsBlock(value) ? printBlock(value, margin) : printInline(value);
  if (!Array.isArray(value) && !isObject(value)) return String(value);
  return printFlow(value, Math.max(room, '{}'.length)) ?? beforeLines + printLines(value, margin);
}

/** The value on one line, unless that takes more than `room` characters. */
function printFlow(value: Json, room: number): string | undefined {
  if (room < 0) return undefined;
  if (typeof value === 'string') return printFlowText(value);
  if (!Array.isArray(value) && !isObject(value)) return String(value);
  if (isObject(value) && isObject(value.properties)) return undefined;
  const members = Array.isArray(value)
    ? value.map((item) => ['', item] as const)
    : membersOf(value).map(([key, member]) => [`${printFlowText(key)}: `, member] as const);
  let text = '';
  for (const [head, member] of members) {
    const printed = printFlow(member, room - text.length - head.length - 2);
    if (printed === undefined) return undefined;
    text += `${text && ', '}${head}${printed}`;
  }
  const line = Array.isArray(value) ? `[${text}]` : text ? `{ ${text} }` : '{}';
  return line.length <= room ? line : undefined;
}

function printFlowText(text: string): string {
  return /[,[\]{}:?#]/.test(text) ? quote(text) : printInline(text);
}
