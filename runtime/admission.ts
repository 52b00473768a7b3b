import type { GroupResource } from './errors/status-error.js';
import type { ApiObject, GroupVersionKind } from './meta/types.js';
import type { WriteRequest } from './registry/rest.js';
import type { Awaitable } from './values/json.js';

export interface AdmissionRequest extends WriteRequest {
  readonly operation: 'CREATE' | 'UPDATE' | 'DELETE';
  readonly resource: GroupResource;
  readonly subresource: string;
  readonly kind: GroupVersionKind;
  /** Absent from a delete. */
  readonly object: ApiObject | undefined;
  /** Absent from a create. */
  readonly oldObject: ApiObject | undefined;
}

/** Either step refuses a write by throwing a `StatusError`. */
export interface Admission {
  /** Runs before the kind's strategy, and may change `object` in place. */
  mutate(request: AdmissionRequest): Awaitable<void>;
  /** Sees the object as it will be stored. */
  validate(request: AdmissionRequest): Awaitable<void>;
}

export type AdmissionPlugin = Partial<Admission>;

export function chainAdmission(plugins: readonly AdmissionPlugin[]): Admission {
  return {
    async mutate(request) {
      for (const plugin of plugins) if (plugin.mutate) await plugin.mutate(request);
    },
    async validate(request) {
      for (const plugin of plugins) if (plugin.validate) await plugin.validate(request);
    },
  };
}
