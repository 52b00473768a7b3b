import * as field from '../errors/field.js';
import type { FieldError } from '../errors/field.js';

/** The keys and list indexes that lead to a value in a document. */
export type DocumentPath = readonly (string | number)[];

/** A fault in a CRD, or something in it that will not work as its author may expect. */
export interface Problem {
  readonly severity: 'error' | 'warning';
  /** If present, `path` starts at this definition rather than at the document. */
  readonly definition?: string;
  /** Leads to the value at fault, or to where a missing one belongs. */
  readonly path: DocumentPath;
  /** As kube-apiserver reports it, which is not always under the name that the document uses. */
  readonly error: FieldError;
  /** What to tell an author instead, where the error's message is too long to read. It may have several lines. */
  readonly brief?: string;
  readonly advice: string;
}

/** Gathers problems, each once, and none about a value that could not be read in the first place. */
export class Problems {
  readonly #found = new Map<string, Problem>();
  readonly #unreadable = new Set<string>();

  get all(): Problem[] {
    return [...this.#found.values()];
  }

  get failed(): boolean {
    return this.all.some(({ severity }) => severity === 'error');
  }

  add(problem: Problem): void {
    const steps = [problem.definition, ...problem.path];
    if (steps.some((_, index) => this.#unreadable.has(JSON.stringify(steps.slice(0, index + 1))))) return;
    this.#found.set(JSON.stringify([steps, problem.error]), problem);
  }

  giveUpOn(definition: string | undefined, path: DocumentPath): void {
    this.#unreadable.add(JSON.stringify([definition, ...path]));
  }
}

/** A place in a document or a definition, at which checks report what they find. */
export class Place {
  private constructor(
    private readonly problems: Problems,
    private readonly definition: string | undefined,
    /** What kube-apiserver calls this place. */
    readonly field: string,
    private readonly trail: () => DocumentPath,
    private readonly names?: ReadonlyMap<string, string>,
  ) {}

  static root(problems: Problems, definition?: string): Place {
    return new Place(problems, definition, definition ?? '', () => []);
  }

  /** A member of an object, or an item of a list. */
  at(step: string | number): Place {
    if (typeof step === 'number') return this.entry(step);
    return this.#child(step, this.names?.get(step) ?? (this.field ? `${this.field}.${step}` : step));
  }

  /** A member whose key a user chose. */
  entry(key: string | number): Place {
    return this.#child(key, `${this.field}[${key}]`);
  }

  /** The same place, under the name that kube-apiserver has for it. */
  knownAs(field: string): Place {
    return new Place(this.problems, this.definition, field, this.trail);
  }

  /** The same place, with the names that kube-apiserver has for some of its members. */
  withNames(names: ReadonlyMap<string, string>): Place {
    return new Place(this.problems, this.definition, this.field, this.trail, names);
  }

  error(error: FieldError, advice: string): void {
    this.#report('error', error, advice);
  }

  invalid(value: unknown, detail: string, advice: string): void {
    this.error(field.invalid(this.field, value, detail), advice);
  }

  /** As `invalid`, for a value that only kube-apiserver's message should quote. */
  invalidQuietly(value: unknown, detail: string, advice: string): void {
    this.#report('error', field.invalid(this.field, value, detail), advice, detail);
  }

  required(detail: string, advice: string): void {
    this.error(field.required(this.field, detail), advice);
  }

  forbidden(detail: string, advice: string): void {
    this.error(field.forbidden(this.field, detail), advice);
  }

  warn(message: string, advice: string): void {
    this.#report('warning', { reason: 'FieldValueInvalid', field: this.field, message }, advice);
  }

  /** Drops later reports at or below this place, which would only follow from one already made. */
  giveUp(): void {
    this.problems.giveUpOn(this.definition, this.trail());
  }

  #child(step: string | number, field: string): Place {
    return new Place(this.problems, this.definition, field, () => [...this.trail(), step]);
  }

  #report(severity: Problem['severity'], error: FieldError, advice: string, brief?: string): void {
    const { definition } = this;
    const path = this.trail();
    this.problems.add({
      severity,
      ...(definition !== undefined && { definition }),
      path,
      error,
      ...(brief && { brief }),
      advice,
    });
  }
}
