// Turns an expression into closures.
import { has, read, readOptional } from './access.js';
import type { Checked } from './check.js';
import { decide, planMacro } from './comprehensions.js';
import { planCall } from './dispatch.js';
import { resolveCall, TYPE_NAMES, type Environment } from './environment.js';
import { fail } from './errors.js';
import type { Meter } from './meter.js';
import { dottedName, type Element, type Expression, type Node } from './syntax.js';
import { asBool, asOptional, BuiltMap, List, TypeValue, type Value } from './values.js';

/** `slots` holds the environment's variables. Those that macros bind are put after them. It may throw a Failure. */
export type Evaluate = (slots: Value[], meter: Meter) => Value;

interface Context {
  readonly environment: Environment;
  readonly overloads: Checked['overloads'];
  /** The name of each slot. */
  readonly names: readonly string[];
}

const COST = { list: 10, map: 30, struct: 40 };

function planName(name: string | undefined, { names }: Context): Evaluate | undefined {
  if (name === undefined) return undefined;
  const slot = names.lastIndexOf(name);
  if (names.lastIndexOf(name.replace(/\..*/, '')) > slot && (slot >= 0 || !TYPE_NAMES.has(name)))
    return undefined;
  if (slot >= 0) {
    return (slots, meter) => {
      meter.charge(1);
      return slots[slot] ?? null;
    };
  }
  const type = TYPE_NAMES.has(name) ? new TypeValue(name) : undefined;
  return type && (() => type);
}

function planAccess(operand: Evaluate, key: Evaluate, optional: boolean): Evaluate {
  const access = optional ? readOptional : read;
  return (slots, meter) => {
    meter.charge(1);
    return access(operand(slots, meter), key(slots, meter));
  };
}

/** Gives nothing for an optional element that is empty. */
function planElement({ value, optional }: Element, context: Context) {
  const evaluate = planNode(value, context);
  return optional ? (slots: Value[], meter: Meter) => asOptional(evaluate(slots, meter)).value : evaluate;
}

function planList({ items }: Node<'list'>, context: Context): Evaluate {
  const literals = items.flatMap(({ value, optional }) =>
    value.kind === 'literal' && !optional ? [value.value] : [],
  );
  const constant = List.of(literals);
  if (constant.size === items.length) return () => constant;
  const elements = items.map((item) => planElement(item, context));
  return (slots, meter) => {
    meter.charge(COST.list + elements.length / 10);
    return List.of(elements.map((element) => element(slots, meter)).filter((item) => item !== undefined));
  };
}

function planEntries(entries: readonly (Element & { key: Expression })[], cost: number, context: Context) {
  const planned = entries.map((entry) => ({
    key: planNode(entry.key, context),
    value: planElement(entry, context),
  }));
  return (slots: Value[], meter: Meter) => {
    meter.charge(Math.max(cost, planned.length));
    return new BuiltMap(
      planned.flatMap((entry) => {
        const [key, value] = [entry.key(slots, meter), entry.value(slots, meter)];
        return value === undefined ? [] : [[key, value] as const];
      }),
    );
  };
}

function planStruct({ name, fields }: Node<'struct'>, context: Context): Evaluate {
  const struct = context.environment.struct?.(name);
  const entries = fields.map((field) => ({
    ...field,
    key: { kind: 'literal', at: field.at, value: field.name } as const,
  }));
  const evaluate = planEntries(entries, COST.struct, context);
  return (slots, meter) => (struct ? struct.build(evaluate(slots, meter)) : fail(`unknown type: ${name}`));
}

function planFunction(node: Node<'call'>, context: Context): Evaluate {
  const { name, args, overloads = [] } = resolveCall(node, context.environment);
  const planned = args.map((arg) => planNode(arg, context));
  const [receiver, fallback] = planned;
  if ((name === 'or' || name === 'orValue') && overloads.length > 0 && receiver && fallback) {
    // The fallback is evaluated only if it is needed.
    return (slots, meter) => {
      const optional = asOptional(receiver(slots, meter));
      return optional.value === undefined
        ? fallback(slots, meter)
        : name === 'or'
          ? optional
          : optional.value;
    };
  }
  return planCall(context.overloads.get(node) ?? overloads, planned);
}

function planComprehension(
  { macro, range, variables, filter, body }: Node<'macro'>,
  context: Context,
): Evaluate {
  const inner = { ...context, names: [...context.names, ...variables] };
  return planMacro(macro, {
    range: planNode(range, context),
    filter: filter && planNode(filter, inner),
    body: planNode(body, inner),
    slot: context.names.length,
    hasTwoVariables: variables.length > 1,
  });
}

function planNode(node: Expression, context: Context): Evaluate {
  const of = (child: Expression) => planNode(child, context);
  switch (node.kind) {
    case 'literal':
      return () => node.value;
    case 'name':
      return planName(node.name, context) ?? (() => fail(`no such attribute(s): ${node.name}`));
    case 'select':
      return (
        planName(dottedName(node), context) ?? planAccess(of(node.operand), () => node.field, node.optional)
      );
    case 'index':
      return planAccess(of(node.operand), of(node.key), node.optional);
    case 'has': {
      const operand = of(node.operand);
      return (slots, meter) => has(operand(slots, meter), node.field);
    }
    case 'call':
      return planFunction(node, context);
    case 'and':
    case 'or': {
      const operands = node.operands.map(of);
      // Free in Kubernetes, but a long chain of literals must not be.
      const cost = Math.floor(operands.length / 10);
      return (slots, meter) => {
        meter.charge(cost);
        return decide(
          node.kind === 'or',
          operands.length,
          (index) => operands[index]?.(slots, meter) ?? null,
        );
      };
    }
    case 'conditional': {
      const [test, then, otherwise] = [of(node.test), of(node.then), of(node.otherwise)];
      return (slots, meter) => (asBool(test(slots, meter)) ? then : otherwise)(slots, meter);
    }
    case 'list':
      return planList(node, context);
    case 'map':
      return planEntries(node.entries, COST.map, context);
    case 'struct':
      return planStruct(node, context);
    case 'macro':
      return planComprehension(node, context);
  }
}

/** Without the overloads that the checker chose, each call considers all that have its name. */
export function plan(
  expression: Expression,
  environment: Environment,
  overloads: Checked['overloads'] = new Map(),
): Evaluate {
  return planNode(expression, { environment, overloads, names: Object.keys(environment.variables) });
}
