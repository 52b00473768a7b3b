// The values of the `client` template: a typed client for each kind of a group version.
import { actionHook } from '../../runtime/model/hook-names.js';
import type { ActionModel, KindModel, Message, Names, StreamModel, Verb } from '../../runtime/model/model.js';
import type { ResourceMethods } from '../../runtime/client/resource.js';
import { messageNames, messageType, optionsName, type Unit } from './kind-files.js';
import { camelCase, distinctNames, typeName } from './layout.js';
import { literal, stringLiteral } from './literal.js';

/** The verbs that each method needs. */
const METHODS: Readonly<Record<keyof ResourceMethods<unknown, unknown>, readonly Verb[]>> = {
  get: ['get'],
  find: ['get'],
  list: ['list'],
  iterate: ['list'],
  watch: ['watch'],
  inform: ['list', 'watch'],
  create: ['create'],
  update: ['update'],
  modify: ['get', 'update'],
  patch: ['patch'],
  jsonPatch: ['patch'],
  strategicPatch: ['patch'],
  apply: ['patch'],
  delete: ['delete'],
  deleteCollection: ['deletecollection'],
};

/** JavaScript's reserved words, and the file's imports. A module or an object with a `then` passes for a promise. */
const RESERVED =
  `arguments await break case catch class const continue debugger default delete do else enum eval
  export exports extends false finally for function if implements import in instanceof interface let new null package
  private protected public require return static super switch then this throw true try typeof undefined var void while
  with yield clusterClient namespacedClient types`.split(/\s+/);

/** The plural, with its words where the kind has them: `configMaps`, `apiServices`, `networkPolicies`. */
function clientName({ kind, plural }: Names): string {
  let shared = 0;
  while (shared < plural.length && kind[shared]?.toLowerCase() === plural[shared]) shared++;
  const stem = kind
    .slice(0, shared)
    .replace(/^[A-Z]+?(?=[A-Z][a-z]|[^A-Z]|$)/, (first) => first.toLowerCase());
  const name = camelCase(stem + plural.slice(shared));
  return RESERVED.includes(name) ? `${name}Client` : name;
}

function memberName(subresource: string): string {
  const name = actionHook(subresource);
  const taken = Object.hasOwn(METHODS, name) || name === 'then' || name in Object.prototype;
  return taken ? `${name}Subresource` : name;
}

function methodsOf(model: KindModel, verbs: readonly Verb[]): string {
  const names = Object.entries(METHODS)
    .filter(([, needed]) => needed.every((verb) => verbs.includes(verb)))
    .map(([name]) => name)
    .filter((name) => name !== 'strategicPatch' || model.strategicMerge);
  return literal(names, '    ', 32);
}

function actionOf(model: KindModel, action: ActionModel): string {
  const { request, response } = messageNames(action);
  const typesOf = (...names: (string | undefined)[]) =>
    names.flatMap((name) => (name ? `types.${messageType(model, name)}` : [])).join(', ');
  const name = stringLiteral(action.name);
  if (action.verb === 'get') return `parts.readAction<${typesOf(response)}>(${name})`;
  const { group, version, kind }: Message = action.request;
  return `parts.action<${typesOf(request, response)}>(${name}, ${literal({ group, version, kind }, '    ', 80)})`;
}

function streamOf(model: KindModel, stream: StreamModel): string {
  const options = messageType(model, optionsName(stream));
  return `parts.${camelCase(stream.type)}<types.${options}>(${stringLiteral(stream.name)})`;
}

function membersOf({ model, version }: Unit): string[] {
  const subresources = new Map<string, string>();
  for (const { name, verbs } of version.parts)
    subresources.set(name, `parts.part(${stringLiteral(name)}, ${methodsOf(model, verbs)})`);
  if (version.scale)
    subresources.set('scale', `parts.scale(${methodsOf(model, ['get', 'patch', 'update'])})`);
  for (const action of version.actions) subresources.set(action.name, actionOf(model, action));
  for (const stream of version.streams) subresources.set(stream.name, streamOf(model, stream));
  const nameOf = distinctNames(subresources.keys(), memberName);
  return [
    `...parts.methods(${methodsOf(model, model.verbs)})`,
    ...[...subresources].map(([name, member]) => `${nameOf(name)}: ${member}`),
  ];
}

export function clientValues(units: readonly Unit[]) {
  const wishes = new Map(units.map(({ model }) => [model.names.plural, clientName(model.names)]));
  const nameOf = distinctNames(wishes.keys(), (plural) => wishes.get(plural) ?? plural);
  const clients = units.map((unit) => {
    const { group, namespaced, names } = unit.model;
    return {
      name: nameOf(names.plural),
      define: namespaced ? 'namespacedClient' : 'clusterClient',
      facts: { group, version: unit.version.name, kind: names.kind, plural: names.plural },
      type: typeName(names.kind),
      listType: typeName(names.listKind),
      members: membersOf(unit),
    };
  });
  return { imports: [...clients.map(({ define }) => define), 'type ClientParts'], clients };
}
