import { lazyPlugin } from '../plugins/admission/lazy.js';
import { pluginNameProblem } from '../plugins/admission/names.js';
import { EARLY, LATE } from '../plugins/admission/order.js';
import type { AdmissionEntry, AdmissionServices, PluginConfig } from '../plugins/admission/plugin.js';
import type { Plugin } from '../runtime/plugin.js';

/** Each flag may be repeated, with a list each time. */
interface AdmissionFlags {
  readonly enableAdmissionPlugins: readonly (readonly string[])[];
  readonly disableAdmissionPlugins: readonly (readonly string[])[];
}

export interface AdmissionChoices extends AdmissionFlags {
  /** What `--admission-control-config-file` has for each plugin. */
  readonly admissionConfigs?: ReadonlyMap<string, PluginConfig | undefined>;
}

export function admissionProblems(flags: AdmissionFlags): string[] {
  const enabled = new Set(flags.enableAdmissionPlugins.flat());
  const disabled = new Set(flags.disableAdmissionPlugins.flat());
  const misnamed = (flag: string, names: ReadonlySet<string>) =>
    [...names].flatMap((name) => pluginNameProblem(name) ?? []).map((problem) => `${flag}: ${problem}`);
  return [
    ...misnamed('--enable-admission-plugins', enabled),
    ...misnamed('--disable-admission-plugins', disabled),
    ...[...enabled]
      .filter((name) => disabled.has(name))
      .map((name) => `${name} is in both --enable-admission-plugins and --disable-admission-plugins`),
  ];
}

/** The built-in admission plugins that run before a project's own, and those that run after. */
export function admissionOf(
  choices: AdmissionChoices,
  services: AdmissionServices,
): { early: Plugin[]; late: Plugin[] } {
  const enabled = choices.enableAdmissionPlugins.flat();
  const disabled = choices.disableAdmissionPlugins.flat();
  function isServed(resource: string): boolean {
    const [plural = '', ...group] = resource.split('.');
    return services.scheme.isFixed({ plural, group: group.join('.') });
  }
  const chosen = (entries: readonly AdmissionEntry[]) =>
    entries
      .filter(({ name, on }) => (on ? !disabled.includes(name) : enabled.includes(name)))
      .filter(({ needs }) => !needs || isServed(needs))
      .map((entry) => lazyPlugin(entry, services, choices.admissionConfigs?.get(entry.name)));
  return { early: chosen(EARLY), late: chosen(LATE) };
}
