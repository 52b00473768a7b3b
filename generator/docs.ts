import { extname, relative, resolve, sep } from 'node:path';
import type { KindDefinition } from '../runtime/kind.js';
import { apiVersionOf } from '../runtime/meta/types.js';
import type { KindModel } from '../runtime/model/model.js';
import type { Awaitable } from '../runtime/values/json.js';
import type { Diagnostic } from './diagnostics.js';
import { applyChanges, MARK, planChanges, withManifest } from './output.js';
import { readProject } from './read/project.js';

const NOTE = `${MARK}. Do not edit.`;

/** Makes the pages. It is handed in, as it belongs to the plugin that also serves them. */
type Render = (models: readonly KindModel[]) => Promise<{
  readonly files: ReadonlyMap<string, () => Awaitable<string>>;
  readonly lackExample: readonly { readonly model: KindModel; readonly definition: KindDefinition }[];
}>;

/** A file with the mark by which a later run knows that it may replace or remove it. */
function marked(path: string, text: string): string {
  const type = extname(path);
  if (type === '.json') return `{\n  "x-provenance": "${NOTE}",${text.slice(1)}\n`;
  return `${type === '.html' || type === '.svg' ? `<!-- ${NOTE} -->` : `/* ${NOTE} */`}\n${text}`;
}

/** Reads `root/schemas` and writes the site into `output`. After any error, nothing is touched. */
export async function writeSite(root: string, output: string, render: Render) {
  const { kinds: sources, diagnostics } = readProject(root);
  const result = { diagnostics, kinds: sources.length };
  const hasError = () => diagnostics.some(({ severity }) => severity === 'error');
  if (hasError()) return result;

  const site = await render(sources.map(({ model }) => model));
  for (const { model, file, line } of sources) {
    for (const { definition } of site.lackExample.filter((each) => each.model === model))
      diagnostics.push({ ...noExample(definition), file, line });
  }

  const folder = relative(root, resolve(root, output)).replaceAll(sep, '/') || '.';
  const files = new Map<string, string>();
  for (const [path, make] of site.files) files.set(`${folder}/${path}`, marked(path, await make()));
  const to = { folder, manifest: 'kindsmith-docs.json' };
  const changes = planChanges(root, withManifest(files, to), diagnostics, to);
  if (!hasError()) applyChanges(root, changes);
  return result;
}

function noExample(definition: KindDefinition): Omit<Diagnostic, 'file'> {
  return {
    severity: 'note',
    message: `found no valid example of ${definition.kind} in ${apiVersionOf(definition)}`,
    advice: 'Give the fields with the strictest rules an "example".',
  };
}
