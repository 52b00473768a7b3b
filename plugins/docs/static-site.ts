import { kindDefinitionOf } from '../../runtime/model/kind-definition.js';
import type { KindModel } from '../../runtime/model/model.js';
import { describeRoutes, planRoutes } from '../../runtime/model/plan-routes.js';
import { compilePrinter } from '../../runtime/tables/printer.js';
import type { DocumentedKind } from './reference/documented-kind.js';
import { findExample } from './reference/example/find.js';
import { siteFiles } from './reference/site.js';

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

/** The reference site with no server behind it, and the versions of kinds for which it has no example. */
export async function staticSite(models: readonly KindModel[], version: string) {
  const kinds: DocumentedKind[] = [];
  const lackExample = [];
  for (const model of models) {
    for (const kind of documentedKinds(model)) {
      kinds.push(kind);
      if (!(await findExample(kind.definition))) lackExample.push({ model, definition: kind.definition });
    }
  }
  return { files: siteFiles({ kinds, version, live: false }), lackExample };
}
