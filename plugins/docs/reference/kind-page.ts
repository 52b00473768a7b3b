import { printYaml } from '../../../runtime/codecs/yaml-printer.js';
import { apiVersionOf } from '../../../runtime/meta/types.js';
import { schemasOf, type NamedSchema } from '../../../runtime/openapi/named-schema.js';
import type { JsonObject } from '../../../runtime/values/json.js';
import {
  documentPathOf,
  groupNameOf,
  pagePathOf,
  type DocumentedKind,
  type Site,
} from './documented-kind.js';
import { endpointsView } from './endpoints.js';
import { shortNameOf } from './field-facts.js';
import { fieldTrees } from './field-tree.js';
import { anchorOf, treeView } from './field-view.js';
import { badge, code, factList, joined, markup, table, type Content } from './html.js';
import { page } from './layout.js';
import { inline, prose } from './prose.js';

type Section = readonly [title: string, body: Content];

/** The sidebar lists this many neighbours at most, so that a site grows in step with its kinds. */
const MAX_NEIGHBOURS = 40;

const idOf = (title: string) => title.toLowerCase();

function link(kind: DocumentedKind, current: DocumentedKind, top: string, text: string): Content {
  return markup`<a href="${top}${pagePathOf(kind)}"${kind === current && markup` aria-current="page"`}>${text}</a>`;
}

function durationOf(seconds: number): string {
  const parts = { h: Math.floor(seconds / 3600), m: Math.floor(seconds / 60) % 60, s: seconds % 60 };
  return Object.entries(parts)
    .map(([unit, amount]) => (amount ? amount + unit : ''))
    .join('');
}

function heading(kind: DocumentedKind, site: Site, top: string, description: string | undefined): Content {
  const { definition, deprecationWarning, ttl } = kind;
  const versions = site.kinds
    .filter((other) => other.definition.group === definition.group && other.plural === kind.plural)
    .map((other) => link(other, kind, top, other.definition.version));
  const names = (list: readonly string[] = []) => joined(list.map(code), ' ');
  const facts = [
    ['API version', code(apiVersionOf(definition))],
    ['Scope', kind.namespaced ? 'Namespaced' : 'Cluster'],
    ['Plural', code(kind.plural)],
    ['Singular', code(kind.singular)],
    ['Short names', names(kind.shortNames)],
    ['Categories', names(kind.categories)],
    ['Expires', ttl !== undefined && `${durationOf(ttl)} after the last write`],
  ] as const;
  return markup`
    <p class="crumb"><a href="${top}index.html#group-${groupNameOf(kind)}">${groupNameOf(kind)}</a></p>
    <div class="title"><h1>${definition.kind}</h1><nav class="versions" aria-label="Versions">${versions}</nav></div>
    ${deprecationWarning && markup`<p class="notice"><strong>Deprecated.</strong> ${deprecationWarning}</p>`}
    <div class="lead">${prose(description)}</div>
    ${factList(facts, 'summary')}`;
}

function exampleView(example: JsonObject | undefined): Content {
  if (!example) {
    return markup`<p class="notice">No valid example was found. Give the fields with the strictest rules an <code>example</code> in the schema.</p>`;
  }
  const lines = printYaml(example)
    .split(/^/m)
    .map((line) => {
      const [, indent, key, rest] = /^([ -]*)([\w./][\w./-]*)(:\s.*)$/s.exec(line) ?? [];
      return key ? markup`${indent}<b>${key}</b>${rest}` : line;
    });
  return markup`
    <figure class="example">
      <figcaption>
        <span>Passes the schema and its rules</span><button type="button" data-copy hidden>Copy</button>
      </figcaption>
      <pre tabindex="0">${lines}</pre>
    </figure>`;
}

function columnsView({ columns }: DocumentedKind): Content {
  const rows = columns.map(({ name, type, description, priority }) => [
    [name, priority > 0 && badge('-o wide')],
    type,
    inline(description),
  ]);
  return rows.length > 0 && table('Columns of kubectl get', ['Column', 'Type', 'Meaning'], rows);
}

function sectionsOf(kind: DocumentedKind, site: Site, top: string, example: JsonObject | undefined) {
  const { object } = schemasOf(kind.definition);
  const treeOf = fieldTrees();
  const root = treeOf(object.name, object.definitions);
  const others = new Map<string, NamedSchema>();
  const endpoints = endpointsView(kind, {
    schema(named) {
      const name = shortNameOf(named.name);
      if (named.name === object.name) return markup`<a href="#fields">${name}</a>`;
      others.set(named.name, named);
      return markup`<a href="#${anchorOf(`:${named.name}`)}">${name}</a>`;
    },
    trial: ({ operation }) =>
      site.live
        ? `${top}try.html?api=${apiVersionOf(kind.definition)}#/${kind.definition.kind}/${operation}`
        : undefined,
  });
  const bodies = [...others.values()].map(({ name, definitions }) => {
    const tree = treeOf(name, definitions, `:${name}`);
    return markup`
      <details class="body" id="${anchorOf(tree.path)}">
        <summary>${shortNameOf(name)}</summary><div>${prose(tree.layers[0].description)}${treeView(tree)}</div>
      </details>`;
  });
  const tools = markup`
    <p class="tools" hidden>
      <button type="button" data-expand="true">Expand all</button>
      <button type="button" data-expand="false">Collapse all</button>
    </p>`;
  const sections: Section[] = [
    ['Example', exampleView(example)],
    ['Fields', markup`${tools}<div id="${anchorOf('')}">${treeView(root)}</div>`],
    ['Columns', columnsView(kind)],
    ['Endpoints', endpoints],
    ['Bodies', bodies.length > 0 && markup`<div class="stack">${bodies}</div>`],
  ];
  return { description: root.layers[0].description, sections: sections.filter(([, body]) => body) };
}

function sidebar(kind: DocumentedKind, site: Site, top: string, sections: readonly Section[]): Content {
  const apiVersion = apiVersionOf(kind.definition);
  const all = site.kinds.filter(({ definition }) => apiVersionOf(definition) === apiVersion);
  const start = Math.max(0, Math.min(all.indexOf(kind) - MAX_NEIGHBOURS / 2, all.length - MAX_NEIGHBOURS));
  const neighbours = all.slice(start, start + MAX_NEIGHBOURS);
  return markup`
    <p class="label">On this page</p>
    <ul class="sections">${sections.map(([title]) => markup`<li><a href="#${idOf(title)}">${title}</a></li>`)}</ul>
    <p class="label">${apiVersion}</p>
    <ul>${neighbours.map((other) => markup`<li>${link(other, kind, top, other.definition.kind)}</li>`)}</ul>
    <p class="label">More</p>
    <ul>
      <li><a href="${top}index.html">All kinds</a></li>
      <li><a href="${top}${documentPathOf(kind)}">OpenAPI v3</a></li>
    </ul>`;
}

export function kindPage(kind: DocumentedKind, site: Site, example: JsonObject | undefined): string {
  const top = '../'.repeat(pagePathOf(kind).split('/').length - 1);
  const { description, sections } = sectionsOf(kind, site, top, example);
  return page({
    title: `${kind.definition.kind} · ${apiVersionOf(kind.definition)}`,
    top,
    live: site.live,
    sidebar: sidebar(kind, site, top, sections),
    main: [
      heading(kind, site, top, description),
      sections.map(
        ([title, body]) => markup`<section id="${idOf(title)}"><h2>${title}</h2>${body}</section>`,
      ),
    ],
  });
}
