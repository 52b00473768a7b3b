// Compares CEL rules by their text. Those that hold a union to its variants are taken apart first, since
// a new variant, or a new field of one, rewrites them without refusing anything that passed.
import { printJson } from '../../runtime/codecs/json.js';
import type { Field } from './field.js';
import { describeChange, type Rule } from './rule.js';

/** `self.type != "a" || …` or `!(self.type in ["a", "b"]) || …`. */
const GUARDED = /^(?:self\.(\w+) != ([^ ]+)|!\(self\.(\w+) in \[([^\]]*)\]\)) \|\| ([^?]*)$/;
const ABSENT = /^!has\(self((?:\.\w+)+)\)$/;
const PRESENT = /^has\(self\.(\w+)\)$/;

/** What a rule demands of every value, or only of those whose `discriminator` is `variant`. */
interface Demand {
  readonly condition: string;
  readonly discriminator?: string;
  readonly variant?: string;
}

/** A rule that also runs without an old value is another rule. */
const textsOf = ({ node }: Field): string[] =>
  (node['x-kubernetes-validations'] ?? []).map(
    ({ rule, optionalOldSelf }) => `${rule.trim()}${optionalOldSelf ? ' (optionalOldSelf)' : ''}`,
  );

function demandsOf(text: string): Demand[] {
  const [, one, value, several, values, condition] = GUARDED.exec(text) ?? [];
  if (!condition) return [{ condition: text }];
  const variants = value ? [value] : (values?.split(', ') ?? []);
  if (!variants.every((variant) => /^(?:"[^"\\]*"|true|false|-?\d+)$/.test(variant)))
    return [{ condition: text }];
  return variants.map((variant) => ({ condition, discriminator: one ?? several, variant }));
}

const prunesAlong = (field: Field, [name, ...rest]: readonly string[]): boolean =>
  name !== undefined && (field.prunes(name) || prunesAlong(field.property(name), rest));

/** Whether the structure of `field` alone meets a demand. */
function goesWithoutSaying({ condition, discriminator, variant }: Demand, field: Field): boolean {
  const { isRequired, node } = field.property(discriminator ?? '');
  if (!isRequired || !node.enum) return false;
  if (!node.enum.some((value) => printJson(value) === variant)) return true;
  const required = PRESENT.exec(condition)?.[1];
  if (required) return field.property(required).isRequired;
  return condition.split(' || ').some((choice) => {
    // A name with `__` may be CEL's spelling of another.
    const names = choice.includes('__') ? [] : (ABSENT.exec(choice)?.[1]?.split('.').slice(1) ?? []);
    return prunesAlong(field, names);
  });
}

function addsDemands(before: Field, after: Field): boolean {
  const made = new Set(
    textsOf(before)
      .flatMap(demandsOf)
      .map((demand) => printJson(demand)),
  );
  return textsOf(after)
    .flatMap(demandsOf)
    .some((demand) => !made.has(printJson(demand)) && !goesWithoutSaying(demand, before));
}

export const VALIDATIONS_RULE: Rule<Field> = {
  id: 'rule-changed',
  at: ['x-kubernetes-validations'],
  breaks: addsDemands,
  describe: (before, after) => `rules ${describeChange(textsOf(before), textsOf(after))}`,
};
