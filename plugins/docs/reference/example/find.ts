// Searches for an object that a kind accepts: first the least that will do, then more to make it telling.
import { printJson } from '../../../../runtime/codecs/json.js';
import type { FieldError } from '../../../../runtime/errors/field.js';
import { StatusError } from '../../../../runtime/errors/status-error.js';
import { defineKind, type KindDefinition } from '../../../../runtime/kind.js';
import { deepCopy, type JsonObject } from '../../../../runtime/values/json.js';
import { drafterOf, type Choices, type Draft, type Fork } from './draft.js';

/** How many drafts are checked in the search for a valid one, and then for each field that is added. */
const SEARCH_BUDGET = 3000;
const ADDITION_BUDGET = 12;
const MAX_ADDITIONS = 40;
/** An example stops growing at this many values. */
const COMFORTABLE_SIZE = 16;
/** An object with more optional fields than this gets only those with an `example`. */
const FEW_FIELDS = 8;

interface Attempt extends Draft {
  readonly choices: Choices;
  readonly errors: readonly Pick<FieldError, 'field'>[];
  /** Zero if the draft is valid. Rules run only on a sound object, so their faults count for less. */
  readonly badness: number;
}

type Try = (choices: Choices) => Attempt;

async function checkerOf(definition: KindDefinition): Promise<Try> {
  const kind = defineKind(definition);
  const rules = await kind.rules();
  const draftOf = drafterOf(kind.linked());
  const identity = { apiVersion: kind.apiVersion, kind: kind.kind, metadata: { name: 'example' } };

  function faultsOf(value: JsonObject): Pick<Attempt, 'errors' | 'badness'> {
    const unknown: string[] = [];
    try {
      const object = kind.decode(deepCopy(value), unknown);
      const errors = [...unknown.map((field) => ({ field })), ...kind.validate(object)];
      if (errors.length > 0) return { errors, badness: errors.length * 1000 };
      const broken = rules?.(object, undefined, []).errors ?? [];
      return { errors: broken, badness: broken.length };
    } catch (error) {
      if (!(error instanceof StatusError)) throw error;
      return { errors: [{ field: '' }], badness: Number.MAX_SAFE_INTEGER };
    }
  }

  return (choices) => {
    const draft = draftOf(choices);
    const value = { ...identity, ...draft.value };
    return { ...draft, value, choices, ...faultsOf(value) };
  };
}

/** The choices that differ in one fork, at or below the first fault if there are any there. */
function* neighboursOf({ choices, forks, errors }: Attempt, kept: Choices): Generator<Choices> {
  const fault = errors[0]?.field ?? '';
  const free = forks.filter(({ key }) => !kept.has(key));
  const near = free.filter(({ path }) => path.startsWith(fault));
  for (const { key, options } of near.length > 0 ? near : free) {
    for (let option = 0; option < options; option++)
      if (option !== (choices.get(key) ?? 0)) yield new Map(choices).set(key, option);
  }
}

/** Best first: an improvement is followed at once, and failing one, the drafts that were no worse. */
function solve(attempt: Try, start: Choices, budget: number): Attempt | undefined {
  const queue = [attempt(start)];
  const tried = new Set<string>();
  for (let best = queue.shift(); best; best = queue.shift()) {
    if (best.badness === 0) return best;
    for (const choices of neighboursOf(best, start)) {
      const signature = JSON.stringify([...choices].filter(([, option]) => option > 0).sort());
      if (tried.has(signature)) continue;
      if (tried.add(signature).size > budget) return undefined;
      const next = attempt(choices);
      queue.push(next);
      if (next.badness < best.badness) {
        queue.push(best);
        break;
      }
    }
    queue.sort((a, b) => a.badness - b.badness || a.choices.size - b.choices.size);
  }
  return undefined;
}

const parentOf = ({ path }: Fork) => path.slice(0, path.lastIndexOf('.') + 1);
const depthOf = ({ path }: Fork) => path.split('.').length;

/** Fields with an `example` come first, then those of small objects near the top. */
function nextAddition({ forks, choices, size }: Attempt, tried: ReadonlySet<string>): Fork | undefined {
  const optional = forks.filter(({ adds, path }) => adds && !/^status(\.|$)/.test(path));
  const open = optional.filter(({ key }) => !tried.has(key) && !choices.get(key));
  const isWelcome = (fork: Fork) => {
    const siblings = optional.filter((other) => parentOf(other) === parentOf(fork));
    // Optional fields that are all objects are usually alternatives, even where no rule says so.
    const areAlternatives = siblings.every(({ adds }) => adds?.type === 'object');
    return (
      siblings.length <= FEW_FIELDS && !(areAlternatives && siblings.some(({ key }) => choices.get(key)))
    );
  };
  const shown = open.find(({ adds }) => adds?.example !== undefined);
  if (shown || size >= COMFORTABLE_SIZE) return shown;
  return open
    .toSorted((a, b) => depthOf(a) - depthOf(b))
    .find((fork) => depthOf(fork) <= 2 && isWelcome(fork));
}

function enrich(attempt: Try, least: Attempt): Attempt {
  let best = least;
  const tried = new Set<string>();
  for (let fork; tried.size < MAX_ADDITIONS && (fork = nextAddition(best, tried));) {
    tried.add(fork.key);
    const richer = solve(attempt, new Map(best.choices).set(fork.key, 1), ADDITION_BUDGET);
    if (richer && emptiesIn(richer) <= emptiesIn(best)) best = richer;
  }
  return best;
}

/** An empty object shows a reader nothing. */
const emptiesIn = ({ value }: Attempt) => printJson(value).split('{}').length;

/** An object that passes the kind's schema and rules, if one can be found. Hooks are not asked. */
export async function findExample(definition: KindDefinition): Promise<JsonObject | undefined> {
  const attempt = await checkerOf(definition);
  const least = solve(attempt, new Map(), SEARCH_BUDGET);
  return least && enrich(attempt, least).value;
}
