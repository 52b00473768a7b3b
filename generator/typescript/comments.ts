// Splits doc comments into prose and tags. TypeScript's own parser would cut a pattern or a rule at an `@`.
import type { ts } from 'ts-morph';
import type { Compiler } from './compiler.js';
import type { Origin } from './draft.js';
import { isTagName } from './tag-names.js';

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

function rangesBefore({ ts }: Compiler, node: ts.Node): ts.CommentRange[] {
  const { text } = node.getSourceFile();
  // A comment that ends the line of the member before is about that one.
  const inline = (node.pos > 0 ? (ts.getTrailingCommentRanges(text, node.pos) ?? []) : []).filter(
    ({ end }) => text[node.pos - 1] === '{' || !text.slice(end, node.getStart()).includes('\n'),
  );
  const leading = ts.getLeadingCommentRanges(text, node.pos) ?? [];
  return [...inline, ...leading].filter(({ pos }) => text.startsWith('/**', pos));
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
  let offset = pos + '/**'.length;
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
  const comments = rangesBefore(compiler, node).map((range) => parse(compiler, node, range));
  return {
    prose: comments.findLast(({ prose }) => prose)?.prose ?? '',
    tags: comments.flatMap(({ tags }) => tags),
  };
}

/** The tags of a doc comment that ends a member's line, where it is before nothing. */
export function tagsAfter(compiler: Compiler, node: ts.Node): Tag[] {
  const { text } = node.getSourceFile();
  return (compiler.ts.getTrailingCommentRanges(text, node.end) ?? [])
    .filter(({ pos, end }) => text.startsWith('/**', pos) && /^[ \t]*[\r\n}]/.test(text.slice(end, end + 80)))
    .flatMap((range) => parse(compiler, node, range).tags);
}
