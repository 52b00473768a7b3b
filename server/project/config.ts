import { join, resolve } from 'node:path';
import { UserError } from '../../runtime/errors/user-error.js';
import { whyAbsent } from '../flags/absent.js';
import { checkExtensions, checkKeys, type Extensions, isRecord, type Report } from '../extensions.js';
import { readIfPresent } from '../files.js';
import { type Flag, occurrences } from '../flags/values.js';
import { flagName, flags } from '../flags/flags.js';
import { showValue } from '../flags/hide-credentials.js';
import type { FlagOptions } from '../options.js';

export const CONFIG_FILE = 'kindsmith.config.ts';

/** The default export of `kindsmith.config.ts`. */
export interface Config extends Partial<Extensions> {
  /** Defaults for the flags of `serve` and `dev`. Paths are relative to the project. */
  readonly options?: FlagOptions;
}

export interface CompleteConfig extends Extensions {
  readonly options: FlagOptions;
}

/** Gives `kindsmith.config.ts` its types. */
export const defineConfig = (config: Config): Config => config;

/** The file, and the first line that seems to set `key`. */
function placeOf(key: string, text: string): string {
  const setsKey = (line: string) =>
    Array.from(line.matchAll(/([\w$-]+)['"]?\s*[:(,]/g)).some(([, word]) => word === key);
  const index = text.split('\n').findIndex((line) => !/^\s*(\/\/|\/?\*|import )/.test(line) && setsKey(line));
  return index < 0 ? CONFIG_FILE : `${CONFIG_FILE}:${index + 1}`;
}

function readOptions(root: string, options: unknown, report: Report): FlagOptions {
  if (!isRecord(options)) {
    report('options must be an object', 'options');
    return {};
  }
  for (const key of Object.keys(options).filter((each) => !Object.hasOwn(flags, each))) {
    const reason = whyAbsent(flagName(key));
    if (reason) report(reason, key);
    else checkKeys({ [key]: true }, Object.keys(flags), 'options', report);
  }
  const entries = Object.entries<Flag<unknown>>(flags).flatMap(([option, flag]) => {
    if (options[option] === undefined) return [];
    const values = occurrences(flag, options[option]).map((value) => {
      if (typeof value === 'object' || flag.parse(String(value)) === undefined) {
        const shown = showValue(value);
        const retired = whyAbsent(`${flagName(option)}=${String(value)}`);
        report(retired ?? `options.${option} must be ${flag.expected}, not ${shown}`, option);
      }
      // What a flag takes as it is, such as `-` for standard output, is not relative to anything.
      return flag.isPath && flag.parse(String(value)) !== value ? resolve(root, String(value)) : value;
    });
    return [[option, flag.repeatable ? values : values[0]]];
  });
  return Object.fromEntries(entries);
}

/** Checks what the config file exports. Throws one error with a line for each fault. */
export function readConfig(root: string, exported: unknown): CompleteConfig {
  if (!isRecord(exported)) {
    throw new UserError(`${CONFIG_FILE}: write "export default defineConfig({ options, groups, plugins })"`);
  }
  const problems: string[] = [];
  const report: Report = (message, key) =>
    problems.push(`${placeOf(key, readIfPresent(join(root, CONFIG_FILE)) ?? '')}: ${message}`);
  checkKeys(exported, ['options', 'groups', 'plugins', 'podRuntime'], 'the config', report);
  checkExtensions(exported, report);
  const options = readOptions(root, exported.options ?? {}, report);
  if (problems.length > 0) throw new UserError(problems.join('\n'));
  const { groups = [], plugins = [], podRuntime }: Config = exported;
  return { options, groups, plugins, podRuntime };
}
