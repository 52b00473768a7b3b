// Splits doc comments into prose and tags. TypeScript's own parser would cut a pattern or a rule at an `@`.
import type { ts } from 'ts-morph';
import type { Compiler } from './compiler.js';
import type { Draft, Origin } from './draft.js';
import { isOrdinary, isTagName } from './tag-names.js';

export interface Tag {
  /** Without the `@`. */
  readonly name: string;
  readonly text: string;
  readonly origin: Origin;
}

export interface Comment {
  readonly prose: string;
  readonly tags: readonly Tag[];
}

/** A quoted text, in which an `@` means nothing, or what may be a tag. */
const TOKEN = /(?<!\w)(?:"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|`[^`]*`)|(?<!\S)@([A-Za-z][\w.-]*)(?![^\s:=(])/g;

const isDoc = (node: ts.Node, { pos }: { pos: number }) => node.getSourceFile().text.startsWith('/**', pos);

function rangesBefore({ ts }: Compiler, node: ts.Node): ts.CommentRange[] {
  const { text } = node.getSourceFile();
  // A comment that ends the line of the member before is about that one.
  const inline = (node.pos > 0 ? (ts.getTrailingCommentRanges(text, node.pos) ?? []) : []).filter(
    ({ end }) => text[node.pos - 1] === '{' || !text.slice(end, node.getStart()).includes('\n'),
  );
  const leading = ts.getLeadingCommentRanges(text, node.pos) ?? [];
  return [...inline, ...leading];
}

/** The tags that start in a line. One that follows other text counts only if it is, or resembles, a known one. */
function tagsIn(line: string): { name: string; index: number }[] {
  const found = [];
  const tokens = new RegExp(TOKEN);
  for (let match; (match = tokens.exec(line));) {
    const { 1: name, index } = match;
    const last = found.at(-1);
    if (name) {
      if (line.slice(0, index).trim() === '' || isTagName(name)) found.push({ name, index });
    } else if (last?.name.endsWith('pattern') && line.slice(last.index, index).trim() !== `@${last.name}`) {
      // The quotes in a bare pattern need not pair up.
      tokens.lastIndex = index + 1;
    }
  }
  return found;
}

function parse(compiler: Compiler, node: ts.Node, { pos, end }: ts.CommentRange): Comment {
  const prose = { lines: new Array<string>() };
  const tags: { name: string; origin: Origin; lines: string[] }[] = [];
  let offset = pos + (isDoc(node, { pos }) ? '/**' : '/*').length;
  let fenced = false;
  for (const [number, raw] of node
    .getSourceFile()
    .text.slice(offset, end - '*/'.length)
    .split('\n')
    .entries()) {
    const margin = number === 0 ? 0 : (/^\s*\* ?|^\s*/.exec(raw)?.[0].length ?? 0);
    const line = raw.slice(margin).trimEnd();
    if (line.trimStart().startsWith('```')) fenced = !fenced;
    const starts = fenced ? [] : tagsIn(line);
    (tags.at(-1) ?? prose).lines.push(line.slice(0, starts[0]?.index));
    for (const [order, { name, index }] of starts.entries()) {
      const lines = [line.slice(index + 1 + name.length, starts[order + 1]?.index)];
      tags.push({ name, lines, origin: compiler.originOf(node, offset + margin + index) });
    }
    offset += raw.length + 1;
  }
  // `*/` would end the comment, so it is written with a backslash.
  const join = (lines: string[]) => lines.join('\n').trim().replaceAll('*\\/', '*/');
  return { prose: join(prose.lines), tags: tags.map(({ lines, ...tag }) => ({ ...tag, text: join(lines) })) };
}

/** The tags of all doc comments before a declaration, and the prose of the last that has any. */
export function commentOf(compiler: Compiler, node: ts.Node): Comment {
  const comments = rangesBefore(compiler, node)
    .filter((range) => isDoc(node, range))
    .map((range) => parse(compiler, node, range));
  return {
    prose: comments.findLast(({ prose }) => prose)?.prose ?? '',
    tags: comments.flatMap(({ tags }) => tags),
  };
}

/** Reports tags that would have no effect: those after a field, and those in a comment that lacks a star. */
export function reportLostTags(compiler: Compiler, draft: Draft, node: ts.Node): void {
  const { text } = node.getSourceFile();
  function report(range: ts.CommentRange, fault: string, advice: string): void {
    const tag = parse(compiler, node, range).tags.find(({ name }) => isTagName(name) && !isOrdinary(name));
    if (tag) draft.error(tag.origin, `@${tag.name} ${fault}`, advice);
  }
  for (const range of rangesBefore(compiler, node)) {
    if (text.startsWith('/*', range.pos) && !isDoc(node, range))
      report(range, 'is in a plain comment', 'Start the comment with /**.');
  }
  for (const range of compiler.ts.getTrailingCommentRanges(text, node.end) ?? []) {
    const endsLine = /^[ \t]*([\r\n}]|$)/.test(text.slice(range.end, range.end + 80));
    if (isDoc(node, range) && endsLine)
      report(range, 'comes after what it is about', 'Move the comment before it.');
  }
}
