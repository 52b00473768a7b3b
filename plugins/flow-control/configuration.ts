import type {
  FlowSchemaSpec,
  PriorityLevelConfigurationSpec,
} from '../../generated/definitions/io.k8s.api.flowcontrol.v1/types.js';
import type { Attributes } from '../../runtime/access.js';
import type { ObjectMeta } from '../../runtime/meta/types.js';
import type { Dispatcher } from './dispatcher.js';
import { Level } from './level.js';
import { matches } from './matching.js';
import { divideSeats } from './seats.js';

/** Objects by their names. */
type Named<Spec> = ReadonlyMap<string, { readonly metadata: ObjectMeta; readonly spec?: Spec }>;

interface Route {
  readonly name: string;
  readonly uid: string;
  readonly spec: FlowSchemaSpec;
  readonly level: Level;
}

export type Classifier = (attributes: Attributes) => Route;

export const unstored = <Spec>(specs: ReadonlyMap<string, Spec>): Named<Spec> =>
  new Map([...specs].map(([name, spec]) => [name, { metadata: {}, spec }]));

/** Levels that stay keep their requests. One that has gone keeps its seats until it has finished. */
function updateLevels(
  { levels }: Dispatcher,
  wanted: Named<PriorityLevelConfigurationSpec>,
  seats: number,
): void {
  for (const [name, { metadata, spec }] of wanted) {
    const level = levels.get(name) ?? new Level(name);
    level.uid = metadata.uid ?? '';
    level.spec = spec ?? level.spec;
    levels.set(name, level);
  }
  for (const level of levels.values()) {
    level.isQuiescing = !wanted.has(level.name);
    if (level.isQuiescing && level.isIdle) levels.delete(level.name);
  }
  divideSeats(
    seats,
    [...levels.values()].filter(({ isQuiescing }) => !isQuiescing),
  );
}

const byPrecedence = (a: Route, b: Route) =>
  (a.spec.matchingPrecedence ?? 0) - (b.spec.matchingPrecedence ?? 0) || (a.name < b.name ? -1 : 1);

/** Puts objects into force. The mandatory ones must be among them. */
export function configure(
  dispatcher: Dispatcher,
  seats: number,
  schemas: Named<FlowSchemaSpec>,
  levels: Named<PriorityLevelConfigurationSpec>,
): Classifier {
  updateLevels(dispatcher, levels, seats);
  dispatcher.wake();
  const routes = [...schemas]
    .flatMap(([name, { metadata, spec }]) => {
      const level = spec && dispatcher.levels.get(spec.priorityLevelConfiguration.name);
      return level && !level.isQuiescing ? { name, uid: metadata.uid ?? '', spec, level } : [];
    })
    .sort(byPrecedence);
  const catchAll = routes.find(({ name }) => name === 'catch-all');
  if (!catchAll) throw new Error('the catch-all FlowSchema has no priority level');
  return (attributes) => routes.find(({ spec }) => matches(spec, attributes)) ?? catchAll;
}
