// Spells out a text that an RE2 pattern is likely to match. The caller checks that it does.
import { compilePattern } from '../../../../runtime/schema/pattern.js';

const MAX_LENGTH = 4096;
const CHARACTERS = [...'abcdefghijklmnopqrstuvwxyz1234567890ABCDEFGHIJKLMNOPQRSTUVWXYZ-_./:@+=*#$%&!?,;~ '];

/** A group's start, a repeat, a quotation, a class, an escape, or any other character. */
const TOKEN =
  /\(\?P?<\w+>|\(\?[a-zA-Z-]*[:)]|(?:[*+?]|\{\d+(?:,\d*)?\})\??|\\Q.*?(?:\\E|$)|\[\^?\]?(?:\[:\^?[a-z]+:\]|\\.|[^\]\\])*\]|\\[pPx]\{[^}]*\}|\\x..|\\[pP].|\\.|./gsu;
const ASSERTION = /^(?:[$^]|\\[AzbB]|\(\?[a-zA-Z-]*\))$/;
const REPEAT = /^(?:([*+?])|\{(\d+)(,?)(\d*)\})/;

interface Style {
  /** How many more times than it must each repeat goes round. */
  readonly stretch: number;
  /** Which of the alternatives, and of the characters of a class, is taken. */
  readonly pick: number;
}

function atomOf(token: string, pick: number): string {
  if (ASSERTION.test(token)) return '';
  if (token.startsWith('\\Q')) return token.slice(2).replace(/\\E$/, '');
  if (!/^[[\\.]/.test(token)) return token;
  const matching = [...new Set([...CHARACTERS, ...token])].filter(compilePattern(`^${token}$`));
  return matching[pick % matching.length] ?? '';
}

function timesOf([, sign, least, comma, most]: RegExpExecArray, stretch: number): number {
  if (sign) return sign === '?' ? Math.min(stretch, 1) : Number(sign === '+') + stretch;
  return comma ? Math.min(Number(least) + stretch, Number(most || Infinity)) : Number(least);
}

export function samplePattern(pattern: string, { stretch, pick }: Style): string {
  const tokens = (pattern.match(TOKEN) ?? []).reverse();

  function group(): string {
    const alternatives: string[] = [];
    let pieces: string[] = [];
    for (let token = tokens.pop(); token !== undefined && token !== ')'; token = tokens.pop()) {
      const repeat = REPEAT.exec(token);
      if (repeat) {
        const piece = pieces.pop() ?? '';
        pieces.push(piece.repeat(Math.min(timesOf(repeat, stretch), MAX_LENGTH / (piece.length || 1))));
      } else if (token === '|') {
        alternatives.push(pieces.join(''));
        pieces = [];
      } else pieces.push(token.startsWith('(') && !token.endsWith(')') ? group() : atomOf(token, pick));
    }
    alternatives.push(pieces.join(''));
    return (alternatives[pick % alternatives.length] ?? '').slice(0, MAX_LENGTH);
  }

  return group();
}
