// The grammar of Kubernetes' JSONPath, as printer columns use it: one expression, without its braces.
import { parseInt64 } from '../codecs/numbers.js';
import { badRequest, type StatusError } from '../errors/status-error.js';
import type { Json } from '../values/json.js';
import { quote } from '../values/quote.js';

export type Step =
  | { readonly kind: 'field'; readonly name: string }
  | { readonly kind: 'wildcard' }
  | { readonly kind: 'descendants' }
  | { readonly kind: 'index'; readonly index: number }
  | { readonly kind: 'slice'; readonly start: number; readonly end?: number; readonly stride: number }
  | { readonly kind: 'union'; readonly branches: readonly Steps[] }
  | { readonly kind: 'exists'; readonly operand: Steps }
  | { readonly kind: 'compare'; readonly left: Steps; readonly operator: string; readonly right: Steps }
  | { readonly kind: 'literal'; readonly value: Json };

export type Steps = readonly Step[];

/** Far above any real path, and low enough that nesting cannot exhaust the stack. */
const MAX_LENGTH = 2048;

// `$` and `@` both stand for the current value, so they are skipped like spaces.
const FILLER = /^[\s$@]*/;
const NAME = /^(?:\\.|[^\s.,[\]$@{}\\])*/s;
const NAME_IN_FILTER = /^(?:\\.|[^\s.,[\]$@{}\\()!<>=])*/s;
const STRING = /^(?:"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*')/;
const NUMBER = /^[-+]?\d+(?:\.\d*)?/;
const WORD = /^\w+/;
const SLICE = /^(?:-?\d+)?(?::(?:-?\d+)?){0,2}/;
const OPERATOR = /^[!<>=]+/;
const SPACE = /^\s*/;

const ESCAPES: Readonly<Record<string, string>> = { n: '\n', r: '\r', t: '\t' };

export function parseJsonPath(path: string): Steps {
  if (path.length > MAX_LENGTH) throw badRequest(`a JSONPath may have at most ${MAX_LENGTH} characters`);
  return new PathParser(path).whole();
}

function unescape(text: string): string {
  return text.replace(/\\(u[\da-fA-F]{4}|.)/gs, (_, code: string) =>
    code.length > 1 ? String.fromCharCode(parseInt(code.slice(1), 16)) : (ESCAPES[code] ?? code),
  );
}

class PathParser {
  private at = 0;

  constructor(private readonly path: string) {}

  whole(): Steps {
    const steps = this.steps(NAME);
    if (this.at < this.path.length) throw this.expected('"." or "["');
    return steps;
  }

  private steps(name: RegExp): Steps {
    const steps: Step[] = [];
    for (this.match(FILLER); ; this.match(FILLER)) {
      if (this.take('..')) {
        steps.push({ kind: 'descendants' });
        const text = this.match(name);
        if (text) steps.push(member(text));
      } else if (this.take('.')) steps.push(member(this.match(name)));
      else if (this.take('[?(')) steps.push(this.filter());
      else if (this.take('[')) steps.push(this.subscripts());
      else {
        const literal = this.literal();
        if (!literal) return steps;
        steps.push(literal);
      }
    }
  }

  private literal(): Step | undefined {
    const string = this.match(STRING);
    if (string) return { kind: 'literal', value: unescape(string.slice(1, -1)) };
    const number = this.match(NUMBER);
    if (number) return { kind: 'literal', value: parseInt64(number) ?? Number(number) };
    const word = this.match(WORD);
    if (word === 'true' || word === 'false') return { kind: 'literal', value: word === 'true' };
    this.at -= word.length;
    return undefined;
  }

  private filter(): Step {
    const left = this.steps(NAME_IN_FILTER);
    const operator = this.match(OPERATOR);
    if (operator && !/^(?:[=!]=|[<>]=?)$/.test(operator)) {
      this.at -= operator.length;
      throw this.expected('==, !=, <, <=, > or >=');
    }
    const right = operator ? this.steps(NAME_IN_FILTER) : [];
    if (operator && right.length === 0) throw this.expected('a quoted string, a number, a boolean or a path');
    if (!this.take(')]')) throw this.expected('")]"');
    return operator ? { kind: 'compare', left, operator, right } : { kind: 'exists', operand: left };
  }

  private subscripts(): Step {
    const branches: Steps[] = [];
    do {
      this.match(SPACE);
      branches.push(this.subscript());
      this.match(SPACE);
    } while (this.take(','));
    if (!this.take(']')) throw this.expected('an index, a slice, a \'name\' or "]"');
    return { kind: 'union', branches };
  }

  private subscript(): Steps {
    if (this.take('*')) return [{ kind: 'slice', start: 0, stride: 1 }];
    // Kubernetes reads a quoted name as a path, so its dots need escaping too.
    if (this.path[this.at] === "'") {
      const quoted = this.match(STRING);
      if (!quoted) throw this.expected('a name with a closing quote');
      return quoted
        .slice(1, -1)
        .split(/(?<!\\)\./)
        .map(member);
    }
    const [start, end, stride] = this.match(SLICE).split(':');
    if (end === undefined) return [{ kind: 'index', index: Number(start) }];
    return [
      {
        kind: 'slice',
        start: Number(start),
        end: end ? Number(end) : undefined,
        stride: Number(stride || 1),
      },
    ];
  }

  private take(text: string): boolean {
    const found = this.path.startsWith(text, this.at);
    if (found) this.at += text.length;
    return found;
  }

  /** Reads what a pattern matches here, which may be nothing. */
  private match(pattern: RegExp): string {
    const [text = ''] = pattern.exec(this.path.slice(this.at)) ?? [];
    this.at += text.length;
    return text;
  }

  private expected(what: string): StatusError {
    return badRequest(`invalid JSONPath ${quote(this.path)}: expected ${what} at character ${this.at + 1}`);
  }
}

function member(text: string): Step {
  return text === '*' ? { kind: 'wildcard' } : { kind: 'field', name: text.replaceAll('\\', '') };
}
