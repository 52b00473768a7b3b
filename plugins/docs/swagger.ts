// The page that tries requests with Swagger UI, and what it loads.
import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { printJson } from '../../runtime/codecs/json.js';
import type { KindDefinition } from '../../runtime/kind.js';
import { apiVersionOf } from '../../runtime/meta/types.js';
import { groupBy, type DocumentedKind } from './reference/documented-kind.js';
import { findExample } from './reference/example/find.js';
import { markup } from './reference/html.js';
import { page } from './reference/layout.js';
import type { SiteFiles } from './reference/site.js';
import type { RouteDescription } from '../../runtime/routing/route.js';
import { cached } from '../../runtime/values/lazy.js';

const require = createRequire(import.meta.url);

const apiOf = ({ definition }: DocumentedKind) => apiVersionOf(definition);

/** The page opens on the first API, so a project's own go ahead of Kubernetes', and the core group goes last. */
const rankOf = (api: string) => (api === 'v1' ? 2 : Number(/^[^.]+\/|\.k8s\.io\//.test(api)));

function tryPage(apis: readonly string[]): string {
  return page({
    title: 'Try it · API reference',
    top: '',
    live: false,
    head: markup`
      <link rel="stylesheet" href="assets/swagger-ui.css">
      <link rel="stylesheet" href="assets/try.css">
      <script defer src="assets/swagger-ui-bundle.js"></script>
      <script type="module" src="assets/try.js"></script>`,
    main: markup`
      <h1>Try it</h1>
      <p class="lead">Requests go to this server as its administrator, and change what it stores.</p>
      <p class="choice">
        <label>API version <select id="api">${apis.map((api) => markup`<option>${api}</option>`)}</select></label>
      </p>
      <div id="swagger"></div>`,
  });
}

/** The kind of a body that `findExample` can make: the object itself, or the request of an action. */
function bodyKindOf({ definition }: DocumentedKind, { kind, reads }: RouteDescription): KindDefinition {
  if (!reads || kind.kind === definition.kind) return definition;
  return { ...definition, ...kind, definitions: reads.definitions, schema: { $ref: reads.name } };
}

/** Each operation's kind, and a body for it. Swagger UI's own bodies fill in every field, and are seldom valid. */
async function operationsOf(kinds: readonly DocumentedKind[]): Promise<string> {
  const operations: Record<string, object> = {};
  const examples = new Map<string, Promise<unknown>>();
  for (const kind of kinds) {
    for (const route of kind.routes) {
      const whole = route.method === 'POST' || route.method === 'PUT' ? route.reads : undefined;
      const body = whole && (await cached(examples, whole.name, () => findExample(bodyKindOf(kind, route))));
      operations[route.operation] = { kind: kind.definition.kind, body };
    }
  }
  return printJson(operations);
}

export function swaggerFiles(kinds: readonly DocumentedKind[]): SiteFiles {
  const groups = groupBy(kinds, apiOf);
  const files: SiteFiles = new Map();
  const apis = groups.map(([first]) => apiOf(first));
  files.set('try.html', () => tryPage(apis.toSorted((a, b) => rankOf(a) - rankOf(b))));
  for (const group of groups) files.set(`operations/${apiOf(group[0])}.json`, () => operationsOf(group));
  for (const name of ['swagger-ui.css', 'swagger-ui-bundle.js'])
    files.set(`assets/${name}`, () => readFile(require.resolve(`swagger-ui-dist/${name}`), 'utf8'));
  for (const name of ['try.css', 'try.js'])
    files.set(`assets/${name}`, () => readFile(new URL(`assets/${name}`, import.meta.url), 'utf8'));
  return files;
}
