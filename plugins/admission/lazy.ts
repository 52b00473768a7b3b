import type { AdmissionPlugin, AdmissionRequest } from '../../runtime/admission.js';
import { qualify } from '../../runtime/errors/status-error.js';
import type { Plugin, PluginContext } from '../../runtime/plugin.js';
import type { Lag } from '../stored/lag.js';
import type { AdmissionEntry, AdmissionServices, PluginConfig } from './plugin.js';

/** An entry as a plugin that is made when it is first needed, and anew once the server has been restarted. */
export function lazyPlugin(
  entry: AdmissionEntry,
  services: AdmissionServices,
  config?: PluginConfig,
): Plugin {
  let made: { signal: AbortSignal; steps: Promise<AdmissionPlugin> } | undefined;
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
  function steps(context: PluginContext): Promise<AdmissionPlugin> {
    if (made?.signal !== context.signal) made = { signal: context.signal, steps: make(context) };
    return made.steps;
  }
  const step = (name: keyof AdmissionPlugin) => (request: AdmissionRequest, context: PluginContext) => {
    if (entry.sees && !entry.sees.includes(qualify(request.resource.plural, request.resource.group))) return;
    return steps(context).then((plugin) => {
      const behind = lags.flatMap((lag) => lag.over() ?? []);
      const run = () => plugin[name]?.(request);
      return behind.length > 0 ? Promise.all(behind).then(run) : run();
    });
  };

  return {
    name: entry.name,
    admission: { mutate: step('mutate'), validate: step('validate') },
    // A config that is wrong or missing stops the start.
    postStart: config || !entry.on ? async (context) => void (await steps(context)) : undefined,
  };
}
