// Descriptions are plain text. Only paragraphs, lists, **bold** and `code` are recognised; nothing becomes a link.
import { code, markup, type Content } from './html.js';

const GIST_LENGTH = 160;
const BULLET = /^ *[*-] /m;

const emphasized = (text: string): Content =>
  text.split(/\*\*(\w[^*]*)\*\*/).map((part, index) => (index % 2 ? markup`<strong>${part}</strong>` : part));

export const inline = (text: string): Content =>
  text.split(/`([^`]+)`/).map((part, index) => (index % 2 ? code(part) : emphasized(part)));

function block(text: string): Content {
  if (text.startsWith('```')) return markup`<pre>${text.replace(/^```.*\n?|\n?```$/g, '')}</pre>`;
  const [lead = '', ...items] = text.split(BULLET);
  return [
    lead !== '' && markup`<p>${inline(lead)}</p>`,
    items.length > 0 && markup`<ul>${items.map((item) => markup`<li>${inline(item)}</li>`)}</ul>`,
  ];
}

const blocksOf = (text: string) =>
  text
    .split(/\n[ \t\r]*\n/)
    .map((part) => part.trim())
    .filter(Boolean);

/** The first paragraph, with the others a click away. */
export function prose(description = ''): Content {
  const [first, ...rest] = blocksOf(description).map(block);
  const more = rest.length > 0 && markup`<details class="more"><summary>More</summary>${rest}</details>`;
  return first && markup`<div class="prose">${first}${more}</div>`;
}

/** The first sentence, on one line. */
export function gistOf(description = ''): string {
  const [sentence = ''] = (blocksOf(description)[0] ?? '').replace(/\s+/g, ' ').split(/(?<=[a-z`)]{2}\.) /);
  if (sentence.length <= GIST_LENGTH) return sentence;
  const start = [...sentence].slice(0, GIST_LENGTH).join('');
  return `${start.replace(/ [^ ]*$/, '')}…`;
}
