import { schemasOf } from '../../../runtime/openapi/named-schema.js';
import {
  documentPathOf,
  groupBy,
  groupNameOf,
  pagePathOf,
  V2_PATH,
  type DocumentedKind,
  type Kinds,
  type Site,
} from './documented-kind.js';
import { badge, count, joined, markup, type Content } from './html.js';
import { page } from './layout.js';
import { gistOf, inline } from './prose.js';

function card(versions: Kinds): Content {
  const [preferred] = versions;
  const { name, definitions } = schemasOf(preferred.definition).object;
  const version = (kind: DocumentedKind) =>
    markup`<a href="${pagePathOf(kind)}">${kind.definition.version}${kind.deprecationWarning && ' (deprecated)'}</a>`;
  return markup`
    <li>
      <h3><a href="${pagePathOf(preferred)}">${preferred.definition.kind}</a></h3>
      <p>${inline(gistOf(definitions[name]?.description))}</p>
      <p class="versions">${versions.map(version)}${!preferred.namespaced && badge('cluster')}</p>
    </li>`;
}

function groupView(kinds: Kinds): Content {
  const name = groupNameOf(kinds[0]);
  const documents = groupBy(kinds, documentPathOf).map(
    ([first]) => markup`<a href="${documentPathOf(first)}">${first.definition.version}</a>`,
  );
  const byKind = groupBy(kinds, ({ plural }) => plural).sort(([a], [b]) =>
    a.definition.kind < b.definition.kind ? -1 : 1,
  );
  return markup`
    <section id="group-${name}">
      <h2>${name}</h2><p class="tools">OpenAPI v3:&nbsp;${joined(documents, '\u00a0·\u00a0')}</p>
      <ul class="cards">${byKind.map(card)}</ul>
    </section>`;
}

export function indexPage({ kinds, live }: Site): string {
  const groups = groupBy(kinds, groupNameOf);
  const total = groupBy(kinds, (kind) => `${kind.plural}.${groupNameOf(kind)}`).length;
  const entry = ([kind]: Kinds) =>
    markup`<li><a href="#group-${groupNameOf(kind)}">${groupNameOf(kind)}</a></li>`;
  return page({
    title: 'API reference',
    top: '',
    live,
    sidebar: markup`
      <p class="label">Groups</p><ul class="sections">${groups.map(entry)}</ul>
      <p class="label">More</p><ul><li><a href="${V2_PATH}">OpenAPI v2</a></li></ul>`,
    main: markup`
      <h1>API reference</h1>
      <p class="lead">${count(total, 'kind')} in ${count(groups.length, 'group')}.</p>
      ${groups.map(groupView)}`,
  });
}
