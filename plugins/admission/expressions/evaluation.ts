import type { Attributes, Authorizer, Verdict } from '../../../runtime/access.js';
import type { AdmissionRequest } from '../../../runtime/admission.js';
import { Question } from '../../../runtime/cel/admission/authorizer.js';
import type { Expression, Variables } from '../../../runtime/cel/admission/compile.js';
import { fail, Failure } from '../../../runtime/cel/errors.js';
import { CostExceeded, Meter } from '../../../runtime/cel/meter.js';
import { readJson } from '../../../runtime/cel/schema-view.js';
import { Mapping, type Value } from '../../../runtime/cel/values.js';
import type { Json } from '../../../runtime/values/json.js';
import { cached } from '../../../runtime/values/lazy.js';

/** What expressions see. Whatever is absent is null to them. */
export interface Inputs {
  /** Whose rights `authorizer` asks about. */
  readonly admission: Pick<AdmissionRequest, 'user' | 'resource' | 'subresource' | 'namespace' | 'name'>;
  readonly authorize: Authorizer;
  /** As in an AdmissionReview. */
  readonly request: Json;
  readonly object: Json | undefined;
  readonly oldObject: Json | undefined;
  readonly params?: Json;
  readonly namespaceObject?: Json;
  readonly variables?: Variables;
}

export type Outcome =
  | { readonly value: Value; readonly error?: undefined }
  | { readonly error: string; readonly value?: undefined };

/** What the expressions of one binding may cost together, for one parameter. */
const BUDGET = 10_000_000;

export const OUT_OF_BUDGET =
  'validation failed due to running out of cost budget, no further validation rules will be run';

/** Ends an evaluation that needs the authorizer's answer. */
class Unanswered {
  constructor(readonly attributes: Attributes) {}
}

class OutOfBudget {}

class LazyVariables extends Mapping {
  readonly #results = new Map<Expression, Value | Failure>();

  constructor(
    private readonly variables: Variables | undefined,
    private readonly evaluate: (expression: Expression) => Value | Failure,
  ) {
    super();
  }

  get(name: Value) {
    const variable = typeof name === 'string' ? this.variables?.get(name) : undefined;
    if (!variable) return undefined;
    const what = `composited variable ${JSON.stringify(name)}`;
    if (!variable.program) return fail(`${what} fails to compile: ${variable.fault}`);
    const result = cached(this.#results, variable, () => {
      // Through `dyn(variables)` a variable can reach itself.
      this.#results.set(variable, new Failure('it depends on itself'));
      try {
        return this.evaluate(variable);
      } finally {
        this.#results.delete(variable);
      }
    });
    return result instanceof Failure ? fail(`${what} fails to evaluate: ${result.message}`) : result;
  }

  keys() {
    return [...(this.variables?.keys() ?? [])];
  }
}

/** Runs expressions on one request, within one budget. A variable is evaluated once, when it is first read. */
export class Evaluation {
  readonly #verdicts = new Map<string, Verdict>();
  readonly #variables: LazyVariables;

  constructor(
    private readonly inputs: Inputs,
    private budget = BUDGET,
  ) {
    this.#variables = new LazyVariables(inputs.variables, (variable) => this.#evaluate(variable));
  }

  /** Once it is, every expression ends in the error `OUT_OF_BUDGET`. */
  get isExhausted(): boolean {
    return this.budget < 0;
  }

  /** Starts over after each new question for the authorizer. Questions cost so much that there are few. */
  async run(expression: Expression): Promise<Outcome> {
    if (!expression.program) return { error: `compilation error: ${expression.fault}` };
    for (;;) {
      try {
        const value = this.#evaluate(expression);
        if (!(value instanceof Failure)) return { value };
        return { error: `expression '${expression.source}' resulted in error: ${value.message}` };
      } catch (error) {
        if (error instanceof OutOfBudget) return { error: OUT_OF_BUDGET };
        if (!(error instanceof Unanswered)) throw error;
        this.#verdicts.set(JSON.stringify(error.attributes), await this.inputs.authorize(error.attributes));
      }
    }
  }

  #evaluate(expression: Expression): Value | Failure {
    if (!expression.program) return new Failure(expression.fault);
    if (this.isExhausted) throw new OutOfBudget();
    const { program, inputs } = expression;
    const slots = inputs.map((name) => (program.uses.has(name) ? this.#input(name) : null));
    const meter = new Meter();
    let result: Value | Failure;
    try {
      result = program.evaluate(slots, meter);
    } catch (error) {
      if (!(error instanceof Failure || error instanceof CostExceeded)) throw error;
      result = new Failure(error.message);
    }
    if ((this.budget -= meter.spent) < 0) throw new OutOfBudget();
    return result;
  }

  #input(name: string): Value {
    const { user, resource, subresource, namespace, name: objectName } = this.inputs.admission;
    switch (name) {
      case 'object':
      case 'oldObject':
      case 'request':
      case 'params':
      case 'namespaceObject':
        return readJson(this.inputs[name] ?? null);
      case 'variables':
        return this.#variables;
      case 'authorizer':
        return new Question(this.#ask, { user });
      case 'authorizer.requestResource': {
        const { group, plural } = resource;
        const subject = { user, group, plural, subresource, namespace, name: objectName };
        return new Question(this.#ask, subject, 'ResourceCheck');
      }
      default:
        return null;
    }
  }

  readonly #ask = (attributes: Attributes): Verdict => {
    const verdict = this.#verdicts.get(JSON.stringify(attributes));
    if (!verdict) throw new Unanswered(attributes);
    return verdict;
  };
}
