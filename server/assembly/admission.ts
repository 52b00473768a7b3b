import { lazyPlugin } from '../../plugins/admission/lazy.js';
import { pluginNameProblem } from '../../plugins/admission/names.js';
import { EARLY, LATE } from '../../plugins/admission/order.js';
import type { AdmissionEntry, AdmissionServices, PluginConfig } from '../../plugins/admission/plugin.js';
import { UserError } from '../../runtime/errors/user-error.js';
import type { Plugin } from '../../runtime/plugin.js';
import { errorReason } from '../../runtime/errors/system-error.js';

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

const isChosen = ({ name, on }: AdmissionEntry, flags: AdmissionFlags) =>
  on
    ? !flags.disableAdmissionPlugins.flat().includes(name)
    : flags.enableAdmissionPlugins.flat().includes(name);

/** Reads the file of configs, and gives a check for each chosen plugin that has one there. */
export async function admissionChecks(
  flags: AdmissionFlags & { readonly admissionControlConfigFile: string | undefined },
): Promise<(() => Promise<void>)[]> {
  const { admissionControlConfigFile: file } = flags;
  if (!file) return [];
  const configs = (await import('../config-files/admission.js')).readAdmissionConfig(file);
  return [...EARLY, ...LATE].flatMap((entry) => {
    const config = configs.get(entry.name);
    if (!config || !isChosen(entry, flags)) return [];
    return async () => {
      try {
        await (await entry.load()).checkConfig?.(config);
      } catch (error) {
        throw new UserError(`${entry.name}: ${config.source}: ${errorReason(error)}`);
      }
    };
  });
}

/** The built-in admission plugins that run before a project's own, and those that run after. */
export function admissionOf(
  choices: AdmissionChoices,
  services: AdmissionServices,
): { early: Plugin[]; late: Plugin[] } {
  function isServed(resource: string): boolean {
    const [plural = '', ...group] = resource.split('.');
    return services.scheme.isFixed({ plural, group: group.join('.') });
  }
  const chosen = (entries: readonly AdmissionEntry[]) =>
    entries
      .filter((entry) => isChosen(entry, choices))
      .filter(({ needs }) => !needs || isServed(needs))
      .map((entry) => lazyPlugin(entry, services, choices.admissionConfigs?.get(entry.name)));
  return { early: chosen(EARLY), late: chosen(LATE) };
}
