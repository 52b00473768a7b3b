// The file of `--admission-control-config-file`. Load this module on first use: it imports YAML.
import { dirname, resolve } from 'node:path';
import { pluginNameProblem } from '../../plugins/admission/names.js';
import type { PluginConfig } from '../../plugins/admission/plugin.js';
import { Section } from '../../runtime/client/kubeconfig-section.js';
import { parseYaml } from '../../runtime/codecs/yaml.js';
import { UserError } from '../../runtime/errors/user-error.js';
import { isObject } from '../../runtime/values/json.js';
import { readFlagFile } from '../flags/file.js';

const FLAG = '--admission-control-config-file';
const KIND = 'AdmissionConfiguration';
const API_VERSIONS = ['apiserver.config.k8s.io/v1', 'apiserver.k8s.io/v1alpha1'];

/** An inline configuration wins over a path, as in Kubernetes. */
function configOf(plugin: Section, name: string, file: string): PluginConfig | undefined {
  const value = plugin.value('configuration');
  if (value !== undefined) return { value, folder: plugin.folder, source: `${FLAG} ${file}` };
  const given = plugin.text('path');
  if (given === undefined) return undefined;
  const path = resolve(plugin.folder, given);
  const source = `${FLAG} ${file}: ${path}`;
  return { value: readFlagFile(`${name}:`, path, parseYaml), folder: dirname(path), source };
}

function parse(text: string, file: string): Map<string, PluginConfig | undefined> {
  const value = parseYaml(text);
  if (!isObject(value) || value.kind !== KIND || !API_VERSIONS.some((each) => each === value.apiVersion))
    throw new UserError(`it must have the kind ${KIND} and the apiVersion ${API_VERSIONS[0]}`);
  const root = new Section(value, KIND, dirname(file));
  root.checkKeys(['apiVersion', 'kind', 'plugins']);
  const configs = new Map<string, PluginConfig | undefined>();
  for (const plugin of root.sections('plugins')) {
    plugin.checkKeys(['name', 'path', 'configuration']);
    const name = plugin.text('name');
    if (!name) throw root.error('each of "plugins" needs a "name"');
    const problem = configs.has(name) ? `${name} is configured twice` : pluginNameProblem(name);
    if (problem) throw new UserError(problem);
    configs.set(name, configOf(plugin, name, file));
  }
  return configs;
}

/** Each plugin's part, by its name. The plugins check their own. */
export const readAdmissionConfig = (file: string): ReadonlyMap<string, PluginConfig | undefined> =>
  readFlagFile(FLAG, file, (text) => parse(text, file));
