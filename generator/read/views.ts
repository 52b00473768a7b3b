// A view is a kind with `x-kindsmith-stored-in`. Its host is the kind whose objects it shows.
import { didYouMean } from '../../runtime/errors/suggest.js';
import type { KindModel } from '../../runtime/model/model.js';
import type { Diagnostic } from '../diagnostics.js';
import type { DocumentedKind } from './conflicts.js';
import { positionOf } from './documents.js';

const KEY = 'x-kindsmith-stored-in';

type Fault = readonly [key: string, message: string, advice: string];

const nameOf = ({ names, group }: KindModel) => (group ? `${names.plural}.${group}` : names.plural);

export const hostOf = ({ storedIn }: KindModel, models: readonly KindModel[]): KindModel | undefined =>
  models.find((model) => nameOf(model) === storedIn);

export const viewsOf = (host: KindModel, models: readonly KindModel[]): KindModel[] =>
  models.filter(({ storedIn }) => storedIn === nameOf(host));

function* faultsOf(view: KindModel, models: readonly KindModel[]): Generator<Fault> {
  const { storedIn: name = '' } = view;
  const host = hostOf(view, models);
  if (!host) {
    const advice = didYouMean(name, models.map(nameOf)) ?? 'Name a kind of this project, as PLURAL.GROUP.';
    yield [KEY, `there is no kind "${name}"`, advice];
    return;
  }
  if (host.virtual || host.storedIn !== undefined)
    yield [KEY, `${name} has no store of its own`, 'Name a kind that is neither virtual nor a view.'];
  // Conversion and managed fields know a version only by its `apiVersion`.
  const rival = [host, ...viewsOf(host, models)].find((each) => each !== view && each.group === view.group);
  if (rival)
    yield [KEY, `${nameOf(rival)} already shows these objects in this group`, 'Add a version to it instead.'];
  if (host.namespaced !== view.namespaced) {
    const advice = `Write "scope: ${host.namespaced ? 'Namespaced' : 'Cluster'}".`;
    yield ['scope', `differs from that of ${name}`, advice];
  }
  if (view.virtual) yield ['x-kindsmith-virtual', 'a view cannot be virtual', `Remove it, or ${KEY}.`];
  if (view.ttl) yield ['x-kindsmith-ttl', `a view has the time to live of ${name}`, 'Set it there.'];
  if (view.versions.some(({ moves }) => moves))
    yield ['versions', 'a view cannot have x-kindsmith-stored-as', 'Move the field in the convert hook.'];
}

export function checkViews(kinds: readonly DocumentedKind[]): Diagnostic[] {
  const models = kinds.map(({ model }) => model);
  return kinds
    .filter(({ model }) => model.storedIn !== undefined)
    .flatMap(({ model, document }) =>
      [...faultsOf(model, models)].map(([key, message, advice]): Diagnostic => ({
        severity: 'error',
        ...positionOf(document, ['spec', key]),
        message: `spec.${key}: ${message}`,
        advice,
      })),
    );
}
