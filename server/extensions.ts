// Checks what a config file or a JavaScript program adds to a server, since no compiler may have.
import type { PodRuntime } from '../plugins/pod-streams/pod-runtime.js';
import { didYouMean } from '../runtime/errors/suggest.js';
import type { Plugin } from '../runtime/plugin.js';
import type { GroupVersionRegistration } from '../runtime/scheme.js';

/** What a server has besides its built-in kinds and plugins. */
export interface Extensions {
  readonly groups: readonly GroupVersionRegistration[];
  readonly plugins: readonly Plugin[];
  readonly podRuntime?: PodRuntime;
}

/** Takes a fault, and the key that it lies under. */
export type Report = (message: string, key: string) => void;

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

export function checkKeys(value: object, known: readonly string[], owner: string, report: Report): void {
  for (const key of Object.keys(value).filter((each) => !known.includes(each))) {
    const advice = didYouMean(key, known) ?? `It takes ${known.join(', ')}.`;
    report(`${owner} has an unknown key ${JSON.stringify(key)}. ${advice}`, key);
  }
}

function checkFunctions(value: Record<string, unknown>, keys: string[], owner: string, report: Report) {
  for (const key of keys) {
    if (value[key] === undefined || typeof value[key] === 'function') continue;
    report(`${key} of ${owner} must be a function`, key);
  }
}

function checkPlugin(plugin: unknown, index: number, report: Report): void {
  if (!isRecord(plugin) || typeof plugin.name !== 'string' || !/^\w[\w.-]*$/.test(plugin.name)) {
    const message = `plugins[${index}] must be an object with a name of letters, digits, ".", "_" and "-"`;
    return report(message, 'plugins');
  }
  const owner = `the plugin ${plugin.name}`;
  const hooks = ['postStart', 'preShutdown'];
  checkKeys(plugin, ['name', 'admission', ...hooks], owner, report);
  checkFunctions(plugin, hooks, owner, report);
  const { admission = {} } = plugin;
  if (!isRecord(admission)) return report(`admission of ${owner} must be { mutate, validate }`, 'admission');
  checkKeys(admission, ['mutate', 'validate'], `admission of ${owner}`, report);
  checkFunctions(admission, ['mutate', 'validate'], owner, report);
}

/** An instance of a class may have members of its own, so only a plain object's keys are checked. */
function checkPodRuntime(runtime: unknown, report: Report): void {
  const methods = ['log', 'exec', 'attach', 'portForward'];
  if (!isRecord(runtime)) return report(`podRuntime must be { ${methods.join(', ')} }`, 'podRuntime');
  if (Object.getPrototypeOf(runtime) === Object.prototype) checkKeys(runtime, methods, 'podRuntime', report);
  checkFunctions(runtime, methods, 'podRuntime', report);
}

const isRegistration = (value: unknown) =>
  isRecord(value) &&
  typeof value.group === 'string' &&
  typeof value.version === 'string' &&
  Array.isArray(value.resources);

export function checkExtensions(
  { groups = [], plugins = [], podRuntime = {} }: { [Key in keyof Extensions]?: unknown },
  report: Report,
): void {
  if (!Array.isArray(groups) || !groups.every(isRegistration)) {
    report('groups must be a flat list of group versions, as a generated/index.ts exports', 'groups');
  }
  if (Array.isArray(plugins)) plugins.forEach((plugin, index) => checkPlugin(plugin, index, report));
  else report('plugins must be a list', 'plugins');
  checkPodRuntime(podRuntime, report);
}
