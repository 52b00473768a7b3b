import type { AdmissionPlugin, AdmissionRequest } from '../../runtime/admission.js';
import type { Plugin, PluginContext } from '../../runtime/plugin.js';
import type { Lag } from '../stored/lag.js';
import type { AdmissionEntry, AdmissionServices, PluginConfig } from './plugin.js';

/** An entry as a plugin that is made when it is first needed, and anew once the server has been restarted. */
export function lazyPlugin(
  entry: AdmissionEntry,
  services: AdmissionServices,
  config?: PluginConfig,
): Plugin {
  let made: { signal: AbortSignal; steps: Promise<AdmissionPlugin>; ready?: AdmissionPlugin } | undefined;
  let lags: Lag[] = [];

  async function make(context: PluginContext): Promise<AdmissionPlugin> {
    lags = [];
    const waitFor = (lag: Lag) => void lags.push(lag);
    try {
      return await (await entry.load()).default({ ...services, ...context, config, waitFor });
    } catch (error) {
      made = undefined;
      if (!config || !(error instanceof Error)) throw error;
      throw new Error(`${config.source}: ${error.message}`, { cause: error });
    }
  }
  async function steps(context: PluginContext): Promise<AdmissionPlugin> {
    if (made?.signal !== context.signal) made = { signal: context.signal, steps: make(context) };
    const own = made;
    return (own.ready = await own.steps);
  }
  /** Makes no promise unless there is something to wait for, as most writes concern no plugin. */
  function run(plugin: AdmissionPlugin, name: keyof AdmissionPlugin, request: AdmissionRequest) {
    const step = plugin[name];
    if (!step) return undefined;
    let behind: Promise<unknown> | undefined;
    for (const lag of lags) {
      const over = lag.over();
      if (over) behind = behind ? Promise.all([behind, over]) : over;
    }
    return behind ? behind.then(() => step.call(plugin, request)) : step.call(plugin, request);
  }
  const seen = entry.sees
    ?.map((name) => name.split(/\.(.*)/))
    .map(([plural, group = '']) => ({ plural, group }));
  const sees = ({ resource }: AdmissionRequest) =>
    !seen || seen.some(({ plural, group }) => plural === resource.plural && group === resource.group);
  const step = (name: keyof AdmissionPlugin) => (request: AdmissionRequest, context: PluginContext) => {
    if (!sees(request)) return undefined;
    const ready = made?.signal === context.signal && made.ready;
    return ready ? run(ready, name, request) : steps(context).then((plugin) => run(plugin, name, request));
  };

  return {
    name: entry.name,
    admission: { mutate: step('mutate'), validate: step('validate') },
    // A config that is wrong or missing stops the start.
    postStart: config || !entry.on ? async (context) => void (await steps(context)) : undefined,
  };
}
