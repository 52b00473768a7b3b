// Prints values as TypeScript. Whatever a user wrote stays inside a string.
import { isObject } from '../../runtime/values/json.js';

const WIDTH = 110;
const IDENTIFIER = /^[A-Za-z_$][\w$]*$/;

export function stringLiteral(text: string): string {
  const escaped = JSON.stringify(text)
    .slice(1, -1)
    .replace(/\\.|'|[\u2028\u2029]/g, (found) => {
      if (found.length === 2) return found === '\\"' ? '"' : found;
      return found === "'" ? "\\'" : `\\u${found.charCodeAt(0).toString(16)}`;
    });
  return `'${escaped}'`;
}

function keyOf(name: string): string {
  // Only a computed key makes `__proto__` an ordinary member.
  if (name === '__proto__') return `[${stringLiteral(name)}]`;
  return IDENTIFIER.test(name) ? name : stringLiteral(name);
}

/** Items between brackets: on one line if that fits after `taken` columns, and otherwise a line each. */
export function enclose(
  [open, close]: string,
  items: readonly string[],
  indent = '',
  taken = indent.length,
): string {
  if (items.length === 0) return `${open}${close}`;
  const fits = items.reduce((width, item) => width + item.length + 2, taken + 2) <= WIDTH;
  const space = open === '{' ? ' ' : '';
  if (fits && !items.some((item) => item.includes('\n')))
    return `${open}${space}${items.join(', ')}${space}${close}`;
  return `${open}\n${items.map((item) => `${indent}  ${item},\n`).join('')}${indent}${close}`;
}

/** `indent` is that of the line on which the value starts. */
export function literal(value: unknown, indent = '', taken = indent.length): string {
  if (typeof value === 'string') return stringLiteral(value);
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value !== 'object' || value === null) return String(value);
  const inner = `${indent}  `;
  if (Array.isArray(value))
    return enclose(
      '[]',
      value.map((item) => literal(item, inner)),
      indent,
      taken,
    );
  const members = Object.entries(value).filter(([, member]) => member !== undefined);
  const printed = members.map(([name, member]) => {
    // Under a name such as `constructor`, TypeScript does not type a literal by its context.
    const suffix = name in Object.prototype && isObject(member) ? ' as const' : '';
    return `${keyOf(name)}: ${literal(member, inner, inner.length + name.length + 2)}${suffix}`;
  });
  return enclose('{}', printed, indent, taken);
}
