import { lazyPlugin } from '../plugins/admission/lazy.js';
import { EARLY, LATE } from '../plugins/admission/order.js';
import type { AdmissionEntry, AdmissionServices } from '../plugins/admission/plugin.js';
import type { Plugin } from '../runtime/plugin.js';

/** The built-in admission plugins that run before a project's own, and those that run after. */
export function admissionOf(services: AdmissionServices): { early: Plugin[]; late: Plugin[] } {
  function isServed(resource: string): boolean {
    const [plural = '', ...group] = resource.split('.');
    return services.scheme.isFixed({ plural, group: group.join('.') });
  }
  const chosen = (entries: readonly AdmissionEntry[]) =>
    entries
      .filter(({ on, needs }) => on && (!needs || isServed(needs)))
      .map((entry) => lazyPlugin(entry, services));
  return { early: chosen(EARLY), late: chosen(LATE) };
}
