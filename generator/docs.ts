import { extname, relative, resolve, sep } from 'node:path';
import { apiVersionOf } from '../runtime/meta/types.js';
import { kindDefinitionOf } from '../runtime/model/kind-definition.js';
import type { KindModel } from '../runtime/model/model.js';
import { describeRoutes, planRoutes } from '../runtime/model/plan-routes.js';
import type { DocumentedKind } from '../runtime/reference/documented-kind.js';
import { findExample } from '../runtime/reference/example/find.js';
import { siteFiles } from '../runtime/reference/site.js';
import { compilePrinter } from '../runtime/tables/printer.js';
import type { Diagnostic } from './diagnostics.js';
import { applyChanges, MARK, planChanges, withManifest } from './output.js';
import { readProject } from './read/project.js';

const NOTE = `${MARK}. Do not edit.`;

function documentedKinds(model: KindModel): DocumentedKind[] {
  return model.versions
    .filter(({ served }) => served)
    .map((version) => {
      const definition = kindDefinitionOf(model, version);
      return {
        ...model.names,
        definition,
        namespaced: model.namespaced,
        deprecationWarning: version.deprecationWarning,
        ttl: model.ttl,
        columns: compilePrinter(version.columns, model.dialect, Date.now).columns,
        routes: describeRoutes(model, planRoutes(model, version), definition),
      };
    });
}

/** A file with the mark by which a later run knows that it may replace or remove it. */
function marked(path: string, text: string): string {
  const type = extname(path);
  if (type === '.json') return `{\n  "x-provenance": "${NOTE}",${text.slice(1)}\n`;
  return `${type === '.html' || type === '.svg' ? `<!-- ${NOTE} -->` : `/* ${NOTE} */`}\n${text}`;
}

/** Reads `root/schemas` and writes the site into `output`. After any error, nothing is touched. */
export async function writeDocs(root: string, output: string, version: string) {
  const { kinds: sources, diagnostics } = readProject(root);
  const result = { diagnostics, kinds: sources.length };
  const hasError = () => diagnostics.some(({ severity }) => severity === 'error');
  if (hasError()) return result;

  const kinds: DocumentedKind[] = [];
  for (const { model, file, line } of sources) {
    for (const kind of documentedKinds(model)) {
      kinds.push(kind);
      if (!(await findExample(kind.definition))) diagnostics.push({ ...noExample(kind), file, line });
    }
  }

  const folder = relative(root, resolve(root, output)).replaceAll(sep, '/') || '.';
  const files = new Map<string, string>();
  for (const [path, make] of siteFiles({ kinds, version, live: false }))
    files.set(`${folder}/${path}`, marked(path, await make()));
  const to = { folder, manifest: 'kindsmith-docs.json' };
  const changes = planChanges(root, withManifest(files, to), diagnostics, to);
  if (!hasError()) applyChanges(root, changes);
  return result;
}

function noExample({ definition }: DocumentedKind): Omit<Diagnostic, 'file'> {
  return {
    severity: 'note',
    message: `found no valid example of ${definition.kind} in ${apiVersionOf(definition)}`,
    advice: 'Give the fields with the strictest rules an "example".',
  };
}
