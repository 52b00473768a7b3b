// Runs the `yaml` package stage by stage, so that hostile text is stopped before it costs much.
import { Composer, Lexer, Parser, type CST, type Document, type LineCounter } from 'yaml';
import { MAX_DEPTH, TOO_DEEP } from './depth.js';

/** A fault at an offset in the text. */
export class YamlFault extends Error {
  constructor(
    message: string,
    readonly offset: number,
  ) {
    super(message);
  }
}

// Scalars stay text, for `yaml-scalars.ts` to read. The package's own check of keys is quadratic.
const OPTIONS = { schema: 'failsafe', resolveKnownTags: false, merge: false, uniqueKeys: false } as const;

/** Besides the open collections, the parser's stack holds the document and the current scalar. */
const MAX_STACK = MAX_DEPTH + 2;

function* tokensOf(text: string, lines: LineCounter, maxLexemes: number): Generator<CST.Token> {
  const parser = new Parser(lines.addNewLine);
  lines.addNewLine(0);
  let count = 0;
  for (const lexeme of new Lexer().lex(text)) {
    yield* parser.next(lexeme);
    if (parser.stack.length > MAX_STACK) throw new YamlFault(TOO_DEEP, parser.offset);
    if (++count > maxLexemes) {
      throw new YamlFault(`document has more than ${maxLexemes} tokens; send it as JSON`, parser.offset);
    }
  }
  yield* parser.end();
}

function* untilFirstDocument(tokens: Iterable<CST.Token>): Generator<CST.Token> {
  for (const token of tokens) {
    yield token;
    if (token.type === 'document' || token.type === 'error') return;
  }
}

/** The syntax tree of each document. Throws a `YamlFault` where nesting is too deep. */
export function composeAll(text: string, lines: LineCounter): Iterable<Document.Parsed> {
  return new Composer(OPTIONS).compose(tokensOf(text, lines, Infinity));
}

/** The syntax tree of the first document; the rest is not read. Throws a `YamlFault` past a limit. */
export function composeFirst(
  text: string,
  lines: LineCounter,
  maxLexemes: number,
): Document.Parsed | undefined {
  const tokens = [...untilFirstDocument(tokensOf(text, lines, maxLexemes))];
  // The composer makes an Error for every fault, and their stack traces would be most of the work.
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 0;
  try {
    const [document] = new Composer(OPTIONS).compose(tokens, true, text.length);
    return document;
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
  }
}

/** The faults of syntax in a document, less one that Kubernetes lets pass. */
export function syntaxFaults({ errors }: Document.Parsed): Pick<YamlFault, 'message' | 'offset'>[] {
  return errors
    .filter(({ message }) => !message.startsWith('Comments must be separated'))
    .map(({ message, pos }) => ({ message, offset: pos[0] }));
}
