import type { AdmissionRequest } from '../../../runtime/admission.js';
import { deepCopy, deepEqual, type JsonObject } from '../../../runtime/values/json.js';

/** Which invocations of one write run again: those that ask to, once they or a later step changed the object. */
export class SecondPass {
  readonly #willing = new Set<string>();
  readonly #due = new Set<string>();
  #left: JsonObject | undefined;

  private constructor(private readonly request: AdmissionRequest) {}

  /** Begins either pass. */
  static of(request: AdmissionRequest): SecondPass {
    const { state } = request.reinvocation;
    const kept = state.get(SecondPass);
    const pass = kept instanceof SecondPass ? kept : new SecondPass(request);
    state.set(SecondPass, pass);
    if (pass.#left && !deepEqual(pass.#left, request.object)) pass.noteChange();
    return pass;
  }

  skips(key: string): boolean {
    return this.request.reinvocation.again && !this.#due.has(key);
  }

  noteChange(): void {
    for (const key of this.#willing) this.#due.add(key);
    this.#willing.clear();
    this.request.reinvocation.request();
  }

  offer(key: string): void {
    this.#willing.add(key);
  }

  /** Remembers the object, to tell whether other plugins change it. */
  end(): void {
    if (this.#willing.size > 0) this.#left = deepCopy(this.request.object);
  }
}
