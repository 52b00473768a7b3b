// Turns kube-apiserver's command line into options, leaving out with a warning what has no meaning here.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { pluginNameProblem } from '../../plugins/admission/names.js';
import { UserError } from '../../runtime/errors/user-error.js';
import { type Flag, list, onOrOff } from '../flags/values.js';
import { flagName, flags } from '../flags/flags.js';
import type { FlagOptions } from '../options.js';
import { runtimeConfigProblems } from '../assembly/presets.js';
import type { Order } from './handover.js';
import { type Argument, ignoring, lastValue, type Print } from './stand-in.js';

const OWN_FLAGS = ['--cert-dir', '--enable-garbage-collector'];

/** Lists whose items may name what only Kubernetes has. */
const LACKS: Readonly<Record<string, (item: string) => boolean>> = {
  enableAdmissionPlugins: (name) => pluginNameProblem(name) !== undefined,
  disableAdmissionPlugins: (name) => pluginNameProblem(name) !== undefined,
  runtimeConfig: (item) => runtimeConfigProblems(item).length > 0,
};

/** A list grows with each repetition of its flag, as with envtest's `Append`. Otherwise the last value wins. */
function combine(flag: Flag<unknown>, values: string[]): string | string[] | undefined {
  if (flag.repeatable) return values;
  return /,\.\.\.$|^types$/.test(flag.placeholder) ? values.join(',') : values.at(-1);
}

function knownOptions(given: readonly Argument[], print: Print): Record<string, unknown> {
  const unknown = new Set(given.map(([name]) => name).filter((name) => !OWN_FLAGS.includes(name)));
  const options: Record<string, unknown> = {};
  for (const [option, flag] of Object.entries<Flag<unknown>>(flags)) {
    const name = flagName(option);
    if (!unknown.delete(name)) continue;
    const texts = given.flatMap(([each, value]) => {
      if (each !== name) return [];
      if (value === undefined && flag.placeholder !== onOrOff.placeholder)
        throw new UserError(`${name} needs a value`);
      return value ?? 'true';
    });
    const lacks = LACKS[option];
    const values = (lacks ? texts.flatMap(list.parse) : texts).filter((value) => {
      if (!lacks?.(value)) return value !== '';
      print(ignoring(`${name}=${value}`));
      return false;
    });
    if (values.length > 0) options[option] = combine(flag, values);
  }
  for (const name of unknown) print(ignoring(name));
  return options;
}

function certificateIn(folder: string | undefined): FlagOptions {
  if (!folder || !existsSync(join(folder, 'apiserver.crt'))) return {};
  return { tlsCertFile: join(folder, 'apiserver.crt'), tlsPrivateKeyFile: join(folder, 'apiserver.key') };
}

function controllersOf({ given, controllers }: Order): string {
  const chosen = lastValue(given, '--controllers') || controllers || '*';
  if (chosen === controllers && !flags.controllers.parse(chosen))
    throw new UserError(`KINDSMITH_CONTROLLERS must be ${flags.controllers.expected}`);
  const collects = onOrOff.parse(lastValue(given, '--enable-garbage-collector') ?? 'true');
  if (collects === undefined) throw new UserError(`--enable-garbage-collector must be ${onOrOff.expected}`);
  return collects || chosen === 'none' ? chosen : `-garbagecollector,${chosen}`;
}

/** With `isHosted`, `--etcd-servers` names the stand-in, which brings the storage. */
export function optionsOf(order: Order, isHosted: boolean, print: Print): FlagOptions {
  const options = knownOptions(order.given, print);
  const hasEtcd = !isHosted && options.etcdServers !== undefined;
  return {
    kubernetes: true,
    ...(!hasEtcd && { storageBackend: 'memory' }),
    ...(!options.tlsCertFile && certificateIn(lastValue(order.given, '--cert-dir'))),
    ...options,
    ...(isHosted && { etcdServers: undefined, storageBackend: 'memory' }),
    controllers: controllersOf(order),
  };
}
