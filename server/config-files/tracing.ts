// The file of `--tracing-config-file`. Load this module on first use: it imports YAML.
import { ConfigNode } from '../../plugins/authentication/oidc/config-node.js';
import type { TracingConfig } from '../../plugins/tracing/tracing.js';
import { parseYaml } from '../../runtime/codecs/yaml.js';
import { UserError } from '../../runtime/errors/user-error.js';
import { quote } from '../../runtime/values/quote.js';
import { readFlagFile } from '../flags/file.js';

const KIND = 'TracingConfiguration';
const API_VERSIONS = ['v1', 'v1beta1', 'v1alpha1'].map((version) => `apiserver.config.k8s.io/${version}`);

/** A gRPC target, as `dns://HOST:PORT` or `unix:///PATH`. */
function collectorOf(endpoint: string): string {
  const invalid = (why: string) => new Error(`Invalid value: ${quote(endpoint)}: ${why}`);
  if (/^unix:\/\/\/./.test(endpoint)) return endpoint;
  const scheme = /^([^:/]+):\/\//.exec(endpoint)?.[1];
  if (scheme && scheme !== 'dns' && scheme !== 'unix')
    throw invalid(`unsupported scheme: ${scheme}.  Options are none, dns, or unix`);
  const address = endpoint.replace(/^dns:\/\/\/?/, '');
  const url = `dns://${address}`;
  if (!address || !URL.canParse(url) || /[/?#@\s]/.test(address))
    throw invalid('must be host:port, dns:///host:port or unix:///path');
  return url;
}

function rateOf(config: ConfigNode<'samplingRatePerMillion'>): number {
  const rate = config.raw('samplingRatePerMillion') ?? 0;
  const refuse = (why: string) => config.refuse('samplingRatePerMillion', why);
  if (typeof rate !== 'number' || !Number.isInteger(rate))
    return refuse('must be a whole number from 0 to 1000000');
  if (rate < 0) refuse(`Invalid value: ${rate}: sampling rate must be positive`);
  if (rate > 1e6)
    refuse(`Invalid value: ${rate}: sampling rate per million must be less than or equal to one million`);
  return rate / 1e6;
}

function parse(text: string): TracingConfig {
  const config = new ConfigNode(parseYaml(text), [
    'apiVersion',
    'kind',
    'endpoint',
    'samplingRatePerMillion',
  ]);
  if (config.text('kind') !== KIND || !API_VERSIONS.includes(config.text('apiVersion')))
    throw new UserError(`it must have the kind ${KIND} and the apiVersion ${API_VERSIONS[0]}`);
  return {
    samplingRate: rateOf(config),
    collector: config.has('endpoint') ? config.parsed('endpoint', collectorOf) : 'dns://localhost:4317',
  };
}

export const readTracingConfig = (file: string): TracingConfig =>
  readFlagFile('--tracing-config-file', file, parse);
