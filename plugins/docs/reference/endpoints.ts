import { STATUS_CODES } from 'node:http';
import { rootPathOf } from '../../../runtime/meta/types.js';
import type { NamedSchema } from '../../../runtime/openapi/named-schema.js';
import type { RouteDescription } from '../../../runtime/routing/route.js';
import { cached } from '../../../runtime/values/lazy.js';
import type { DocumentedKind } from './documented-kind.js';
import { code, factList, joined, markup, table, type Content, type Fact } from './html.js';
import { inline } from './prose.js';

interface EndpointLinks {
  schema(named: NamedSchema): Content;
  /** The address at which a route can be tried, if there is one. */
  trial(route: RouteDescription): string | undefined;
}

function sectionOf({ path, action }: RouteDescription): string {
  if (action === 'watch' || action === 'watchlist') return 'Older watch paths';
  const subresource = path.split('{name}/')[1]?.replace('/{path}', '');
  return subresource ? `Subresource: ${subresource}` : '';
}

/** Lets a long path break after its slashes, and marks its parameters. */
const pathView = (path: string): Content =>
  path
    .split('/')
    .slice(1)
    .map((step) => markup`/<wbr>${step.startsWith('{') ? markup`<var>${step}</var>` : step}`);

function routeView(route: RouteDescription, root: string, links: EndpointLinks): Content {
  const { method, reads, returns, parameters } = route;
  const facts: Fact[] = [
    ['Request', reads && links.schema(reads)],
    ['Accepts', joined(route.consumes.map(code), ' ')],
    ...returns.map(([status, schema]): Fact => [
      `${status} ${STATUS_CODES[status]}`,
      schema ? links.schema(schema) : 'A stream',
    ]),
    ['Operation', code(route.operation)],
  ];
  const rows = parameters.map(({ name, in: place, type, description }) => [
    code(name),
    place,
    type,
    description,
  ]);
  // A browser's form cannot upgrade a connection.
  const trial = route.action !== 'connect' && links.trial(route);
  return markup`
    <details class="endpoint" id="${route.operation}">
      <summary>
        <span class="method ${method.toLowerCase()}">${method}</span> <span>
        <span class="doc">${inline(route.doc)}</span> <span class="path">${pathView(root + route.path)}</span></span>
      </summary>
      <div>
        ${factList(facts, 'exchange')}
        ${rows.length > 0 && table('Parameters', ['Parameter', 'In', 'Type', 'Meaning'], rows)}
        ${trial && markup`<p><a class="button" href="${trial}">Try this request</a></p>`}
      </div>
    </details>`;
}

export function endpointsView({ definition, routes }: DocumentedKind, links: EndpointLinks): Content {
  const sections = new Map<string, Content[]>();
  const isOld = (route: RouteDescription) => Number(route.action.startsWith('watch'));
  for (const route of routes.toSorted((a, b) => isOld(a) - isOld(b))) {
    const view = routeView(route, `/${rootPathOf(definition)}`, links);
    cached(sections, sectionOf(route), (): Content[] => []).push(view);
  }
  return [...sections].map(
    ([title, views]) => markup`${title && markup`<h3>${title}</h3>`}<div class="stack">${views}</div>`,
  );
}
