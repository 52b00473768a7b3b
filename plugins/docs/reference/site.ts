import { readFileSync } from 'node:fs';
import { printJson } from '../../../runtime/codecs/json.js';
import { compareVersions } from '../../../runtime/model/version-order.js';
import { openApiV2Document } from '../../../runtime/openapi/v2.js';
import { openApiDocument } from '../../../runtime/openapi/v3.js';
import type { Awaitable } from '../../../runtime/values/json.js';
import {
  documentPathOf,
  groupBy,
  pagePathOf,
  V2_PATH,
  type DocumentedKind,
  type Site,
} from './documented-kind.js';
import { findExample } from './example/find.js';
import { indexPage } from './index-page.js';
import { kindPage } from './kind-page.js';
import { searchIndex } from './search-index.js';

/** Files by their path in the site. Each is made when it is asked for. */
export type SiteFiles = Map<string, () => Awaitable<string>>;

const ASSETS = ['icon.svg', 'kind.css', 'site.css', 'site.js'];

const compare = (a: string, b: string) => (a < b ? -1 : a > b ? 1 : 0);

/** By group with the core group last, then by version with the preferred one first, then by kind. */
const inOrder = ({ definition: a }: DocumentedKind, { definition: b }: DocumentedKind) =>
  Number(!a.group) - Number(!b.group) ||
  compare(a.group, b.group) ||
  compareVersions(a.version, b.version) ||
  compare(a.kind, b.kind);

export function siteFiles(given: Site): SiteFiles {
  const site = { ...given, kinds: given.kinds.toSorted(inOrder) };
  const groupVersions = groupBy(site.kinds, documentPathOf).map((kinds) => ({
    path: documentPathOf(kinds[0]),
    group: kinds[0].definition.group,
    version: kinds[0].definition.version,
    routes: kinds.flatMap(({ routes }) => routes),
  }));
  const info = { title: 'kindsmith', version: site.version };

  const files: SiteFiles = new Map();
  files.set('index.html', () => indexPage(site));
  files.set('search-index.js', () => searchIndex(site.kinds));
  files.set(V2_PATH, () => printJson(openApiV2Document(info, groupVersions), 2));
  for (const one of groupVersions) files.set(one.path, () => printJson(openApiDocument(one, one.routes), 2));
  for (const kind of site.kinds)
    files.set(pagePathOf(kind), async () => kindPage(kind, site, await findExample(kind.definition)));
  for (const name of ASSETS)
    files.set(`assets/${name}`, () => readFileSync(new URL(`assets/${name}`, import.meta.url), 'utf8'));
  return files;
}
