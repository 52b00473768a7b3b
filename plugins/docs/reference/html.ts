/** Text that is markup. Only `markup` makes one, so any other text is escaped on its way into a page. */
class Markup {
  constructor(readonly text: string) {}
}

export type Content = Markup | string | number | false | undefined | readonly Content[];

function print(content: Content): string {
  if (content instanceof Markup) return content.text;
  if (content === false || content === undefined) return '';
  if (typeof content === 'object') return content.map(print).join('');
  return String(content).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** A template whose values are escaped. Its own line breaks, and the indentation after them, are dropped. */
export function markup(parts: TemplateStringsArray, ...values: Content[]): Markup {
  return new Markup(parts.map((part, index) => part.replace(/\n */g, '') + print(values[index])).join(''));
}

export const code = (text: string): Content => markup`<code>${text}</code>`;

export const joined = (items: readonly Content[], separator = ', '): Content =>
  items.map((item, index) => [index > 0 && separator, item]);

export const count = (number: number, noun: string): string => `${number} ${noun}${number === 1 ? '' : 's'}`;

export const badge = (text: string, tone = 'plain'): Content =>
  markup` <span class="badge ${tone}">${text}</span>`;

/** A label and what it stands for. One that stands for nothing is left out. */
export type Fact = readonly [label: string, value: Content];

export function factList(facts: readonly Fact[], style: string): Content {
  const items = facts
    .filter(([, value]) => print(value) !== '')
    .map(([label, value]) => markup`<div><dt>${label}</dt><dd>${value}</dd></div>`);
  return items.length > 0 && markup`<dl class="${style}">${items}</dl>`;
}

export function table(
  label: string,
  head: readonly string[],
  rows: readonly (readonly Content[])[],
): Content {
  return markup`
    <div class="table" role="group" aria-label="${label}" tabindex="0"><table>
      <thead><tr>${head.map((name) => markup`<th scope="col">${name}</th>`)}</tr></thead>
      <tbody>${rows.map((row) => markup`<tr>${row.map((cell) => markup`<td>${cell}</td>`)}</tr>`)}</tbody>
    </table></div>`;
}
