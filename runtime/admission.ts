import type { GroupResource } from './errors/status-error.js';
import type { ApiObject, GroupVersionKind } from './meta/types.js';
import { admissionTimers } from './metrics/admission.js';
import { Metrics } from './metrics/metrics.js';
import type { WriteRequest } from './registry/rest.js';
import type { Awaitable, JsonObject } from './values/json.js';
import { lazy } from './values/lazy.js';

/** A write's mutating steps run a second time if one of them asks, and never a third. */
export interface Reinvocation {
  /** Whether this is the second pass. */
  readonly again: boolean;
  /** Asks for the second pass, so that earlier plugins see what this one has changed. */
  request(): void;
  /** What plugins keep from the first pass for the second, each under a key of its own. */
  readonly state: Map<unknown, unknown>;
}

export interface AdmissionRequest extends WriteRequest {
  readonly operation: 'CREATE' | 'UPDATE' | 'DELETE' | 'CONNECT';
  readonly resource: GroupResource;
  /** The version in the request's URL. That of `kind` can differ, as a Scale's does. */
  readonly version: string;
  readonly subresource: string;
  readonly kind: GroupVersionKind;
  /** Absent from a delete. In a connect, it holds the options of the connection. */
  readonly object: ApiObject | undefined;
  /** Absent from a create and a connect. */
  readonly oldObject: ApiObject | undefined;
  /** The operation's CreateOptions, UpdateOptions or DeleteOptions, with their kind. Absent from a connect. */
  readonly options: JsonObject | undefined;
  readonly reinvocation: Reinvocation;
  /** In a create or an update of a stored object, resolves once the write has been stored or has failed. @internal */
  readonly ended?: Promise<void>;
  /** Adds an annotation to the request's audit events. A key keeps its first value. */
  annotate(key: string, value: string): void;
  /**
   * `object` or `oldObject` in another version of the resource, given as an `apiVersion`. It may be the object
   * itself, so do not change it. What has no such versions, as a Scale, comes back as it is.
   */
  convert(object: ApiObject, apiVersion: string): Promise<ApiObject>;
  /**
   * Gives `object` the content of `value`, decoded, pruned and defaulted, in place. It takes `value` over, which
   * may be in any version that `convert` gives. It throws if a field has the wrong type.
   */
  replaceObject(value: JsonObject): Promise<void>;
}

/** Either step refuses a write by throwing a `StatusError`. */
export interface Admission {
  /** Runs before the kind's strategy, and may change `object` in place. */
  mutate(request: AdmissionRequest): Awaitable<void>;
  /** Sees the object as it will be stored. */
  validate(request: AdmissionRequest): Awaitable<void>;
}

export type AdmissionPlugin = Partial<Admission>;

export interface ChainedPlugin extends AdmissionPlugin {
  readonly name: string;
  /** Otherwise a step that returns no promise has passed the request over, and is not timed. */
  readonly seesAll?: boolean;
}

function chainStep(plugins: readonly ChainedPlugin[], step: keyof Admission, metrics: Metrics) {
  const timers = admissionTimers(metrics, step === 'mutate' ? 'admit' : 'validate');
  const links = lazy(() =>
    plugins.flatMap(({ name, seesAll, [step]: run }) =>
      run ? { run, seesAll, time: timers.plugin(name) } : [],
    ),
  );
  return async (request: AdmissionRequest) => {
    const { operation } = request;
    const start = performance.now();
    let last = start;
    for (const { run, seesAll, time } of links()) {
      try {
        const pending = run(request);
        if (pending) await pending;
        else if (!seesAll) continue;
      } catch (error) {
        time(operation, true, performance.now() - last);
        timers.step(operation, true, performance.now() - start);
        throw error;
      }
      const now = performance.now();
      time(operation, false, now - last);
      last = now;
    }
    timers.step(operation, false, last - start);
  };
}

/** `plugins` may be filled in until the first write. */
export function chainAdmission(plugins: readonly ChainedPlugin[], metrics = new Metrics()): Admission {
  return { mutate: chainStep(plugins, 'mutate', metrics), validate: chainStep(plugins, 'validate', metrics) };
}
