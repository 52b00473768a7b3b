import type { FieldError } from '../errors/field.js';
import type { Json } from '../values/json.js';
import { createComparer, type IsUnchanged } from './correlate.js';
import { Findings } from './findings.js';
import type { Compiled } from './lazy.js';
import type { Dialect, Schema } from './schema.js';
import { joinPaths, spellPath, type KeyStyle, type Step } from './steps.js';
import { WORDINGS, type Place, type Wording } from './wordings.js';

/** Reports the faults of a value. It is given `old` only where a value that has not changed is excused. */
export type Check = (value: Json, inspection: Inspection, old?: Json) => void;
export type CompiledCheck = Compiled<Parameters<Check>>;

export interface Compiler {
  readonly dialect: Dialect;
  readonly compile: (node: Schema) => CompiledCheck;
}

/** Faults are kept apart by stage, because an update excuses those of each in a different way. */
type Stage = 'keywords' | 'embedded' | 'duplicates';

export interface Trial {
  readonly valid: boolean;
  /** How much of the schema applied to the value. */
  readonly relevance: number;
}

/** One walk over a value. Paths and messages are made only for the faults that are reported. */
export class Inspection {
  readonly steps: Step[] = [];
  relevance = 0;
  readonly #wording: Wording;
  readonly #base: string;
  readonly #findings: Partial<Record<Stage, Findings<FieldError>>> = {};
  #comparer: IsUnchanged | undefined;
  #trialFaults: number | undefined;

  constructor(dialect: Dialect, base: string) {
    this.#wording = WORDINGS[dialect];
    this.#base = base;
  }

  get isUnchanged(): IsUnchanged {
    return (this.#comparer ??= createComparer());
  }

  /** Whether faults are being counted rather than reported. */
  get isTrial(): boolean {
    return this.#trialFaults !== undefined;
  }

  errors(stage: Stage): FieldError[] {
    return this.#findings[stage]?.list ?? [];
  }

  descend(step: Step, check: CompiledCheck, value: Json, old?: Json): void {
    this.steps.push(step);
    check.run(value, this, old);
    this.steps.pop();
  }

  /** Reports a fault of the current value, or of the one that `step` leads to. */
  report(describe: (at: Place, say: Wording) => FieldError, step?: Step, stage: Stage = 'keywords'): void {
    if (this.#trialFaults !== undefined) return void this.#trialFaults++;
    const keys: KeyStyle = stage === 'keywords' ? this.#wording.keys : 'bracketed';
    (this.#findings[stage] ??= new Findings()).add(() => {
      const path = spellPath(step === undefined ? this.steps : [...this.steps, step], keys);
      return describe(
        { base: this.#base, path, field: joinPaths(this.#base, path) || '<nil>' },
        this.#wording,
      );
    });
  }

  /** Runs a check without reporting anything. */
  trial(check: CompiledCheck, value: Json): Trial {
    const [faults, relevance] = [this.#trialFaults, this.relevance];
    this.#trialFaults = 0;
    check.run(value, this);
    const outcome = { valid: this.#trialFaults === 0, relevance: this.relevance - relevance };
    this.#trialFaults = faults;
    this.relevance = relevance;
    return outcome;
  }
}
