import { CompileError } from './errors.js';

export interface Token {
  readonly kind: 'symbol' | 'word' | 'int' | 'uint' | 'double' | 'text' | 'end';
  readonly text: string;
  readonly at: number;
}

const SYNTAX: readonly (readonly [Token['kind'] | 'space', RegExp])[] = [
  ['space', /[ \t\r\n\f]+|\/\/[^\n]*/y],
  ['text', /b?r(?:"""[^]*?"""|'''[^]*?'''|"[^"\r\n]*"|'[^'\r\n]*')/iy],
  [
    'text',
    /b?(?:"""(?:\\[^]|[^\\])*?"""|'''(?:\\[^]|[^\\])*?'''|"(?:\\.|[^"\\\r\n])*"|'(?:\\.|[^'\\\r\n])*')/iy,
  ],
  ['word', /[a-z_]\w*/iy],
  ['double', /\d*\.\d+(?:e[-+]?\d+)?|\d+e[-+]?\d+/iy],
  ['uint', /(?:0x[\da-fA-F]+|\d+)[uU]/y],
  ['int', /0x[\da-fA-F]+|\d+/y],
  ['symbol', /[=!<>]=|&&|\|\||[-+*/%!<>?:.,()[\]{}]/y],
];

function unrecognized(source: string, at: number, text: string): CompileError {
  const message = text.startsWith('`')
    ? "unsupported syntax: '`'"
    : `Syntax error: token recognition error at: '${text}'`;
  return new CompileError(source, [{ at, message }]);
}

export function tokenize(source: string): Token[] {
  const tokens: Token[] = [];
  for (let at = 0; at < source.length;) {
    const found = SYNTAX.find(([, syntax]) => ((syntax.lastIndex = at), syntax.test(source)));
    if (!found) throw unrecognized(source, at, /^(?:['"].*|[=&|].|[^])/u.exec(source.slice(at))?.[0] ?? '');
    const [kind, { lastIndex }] = found;
    if (kind !== 'space') tokens.push({ kind, text: source.slice(at, lastIndex), at });
    at = lastIndex;
  }
  return tokens;
}

const ESCAPE = /(\\(?:[xX][\da-fA-F]{2}|u[\da-fA-F]{4}|U[\da-fA-F]{8}|[0-3][0-7]{2}|[^]))/;
const [LETTERS, MEANINGS] = ['abfnrtv\\\'"`?', '\x07\b\f\n\r\t\v\\\'"`?'];

function codeOf(escape: string, isBytes: boolean): number | undefined {
  const mark = escape.charAt(1);
  if (escape.length === 2) return MEANINGS[LETTERS.indexOf(mark)]?.charCodeAt(0);
  const code = /\d/.test(mark) ? parseInt(escape.slice(1), 8) : parseInt(escape.slice(2), 16);
  const isCharacter = code <= 0x10ffff && (code < 0xd800 || code > 0xdfff);
  return isCharacter && !(isBytes && /u/i.test(mark)) ? code : undefined;
}

/** The string or the bytes that a quoted token stands for. */
export function unquote(source: string, { text, at }: Token): string | Uint8Array {
  const [, prefix = '', quotes = ''] = /^(\w*)("""|'''|.)/.exec(text) ?? [];
  const body = text.slice(prefix.length + quotes.length, -quotes.length).replace(/\r\n?/g, '\n');
  const isBytes = /b/i.test(prefix);
  const parts = (/r/i.test(prefix) ? [body] : body.split(ESCAPE)).map((part, index) => {
    if (index % 2 === 0) return Buffer.from(part);
    const code = codeOf(part, isBytes);
    if (code === undefined) throw unrecognized(source, at, text.slice(0, text.indexOf(part) + part.length));
    return isBytes ? Buffer.of(code) : Buffer.from(String.fromCodePoint(code));
  });
  return isBytes ? Buffer.concat(parts) : Buffer.concat(parts).toString();
}
