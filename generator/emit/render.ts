import { readFileSync } from 'node:fs';
import Handlebars from 'handlebars';
import { cached } from '../../runtime/values/lazy.js';
import { MARK } from '../output.js';
import { enclose, literal } from './literal.js';

export type TemplateName =
  | 'client'
  | 'definitions'
  | 'index'
  | 'register'
  | 'routes'
  | 'schema'
  | 'storage'
  | 'strategy'
  | 'types'
  | 'versions'
  | 'view'
  | 'view-versions';

/** Lays out one file. `source` says what it was generated from. */
export type Render = (template: TemplateName, source: string, values: object) => string;

export function newRenderer(): Render {
  const handlebars = Handlebars.create();
  const templates = new Map<TemplateName, Handlebars.TemplateDelegate>();
  const indentOf = ({ hash }: Handlebars.HelperOptions) => '  '.repeat(Number(hash.depth ?? 0));

  handlebars.registerHelper('literal', (value: unknown, options: Handlebars.HelperOptions) =>
    literal(value, indentOf(options), indentOf(options).length + 14),
  );
  handlebars.registerHelper('list', (items: string[], options: Handlebars.HelperOptions) =>
    enclose('[]', items, indentOf(options), 20),
  );
  handlebars.registerHelper('names', (names: string[]) => enclose('{}', [...new Set(names)].sort(), '', 36));

  function compile(name: TemplateName): Handlebars.TemplateDelegate {
    const text = readFileSync(new URL(`../templates/${name}.hbs`, import.meta.url), 'utf8').replaceAll(
      '\r\n',
      '\n',
    );
    return handlebars.compile(text, { noEscape: true });
  }

  return (template, source, values) =>
    `// ${MARK} from ${source.replace(/[\p{Cc}\p{Zl}\p{Zp}]/gu, ' ')}. Do not edit.\n${cached(templates, template, compile)(values)}`;
}
