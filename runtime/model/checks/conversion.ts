import { dnsSubdomain } from '../../meta/names.js';
import type { CrdConversion } from '../crd-keys.js';
import type { Place } from '../problems.js';
import { checkLabel } from './names.js';

type Webhook = NonNullable<CrdConversion['webhook']>;
type ClientConfig = NonNullable<Webhook['clientConfig']>;

const REVIEW_VERSIONS = ['v1', 'v1beta1'];

/** Splits any text, as RFC 3986 does. `URL` would refuse or mend what is to be reported here. */
const URL_PARTS = /^(?:([^:/?#]+):)?(?:\/\/(?:([^/?#]*)@)?([^/?#]*))?[^?#]*(?:\?([^#]*))?(?:#(.*))?$/s;

function checkUrl(url: string, place: Place): void {
  const [, scheme = '', user, host = '', query, fragment] = URL_PARTS.exec(url) ?? [];
  const format = 'desired format: https://host[/path]';
  const refuse = (part: string, detail: string) =>
    place.invalid(part, detail, 'Write https://host/path, and no more.');
  if (scheme.toLowerCase() !== 'https') refuse(scheme, `'https' is the only allowed URL scheme; ${format}`);
  if (!host) refuse(host, `host must be specified; ${format}`);
  if (user !== undefined) refuse(user, 'user information is not permitted in the URL');
  if (fragment) refuse(fragment, 'fragments are not permitted in the URL');
  if (query) refuse(query, 'query parameters are not permitted in the URL');
}

function checkService(service: NonNullable<ClientConfig['service']>, place: Place): void {
  const { port = 443, path = '' } = service;
  for (const key of ['name', 'namespace'] as const) {
    if (!service[key]) place.at(key).required('', `Give the ${key} of the webhook's Service.`);
  }
  if (port < 1 || port > 65535) {
    place
      .at('port')
      .invalid(port, 'port is not valid: must be between 1 and 65535, inclusive', 'Leave it out to get 443.');
  }
  if (path === '' || path === '/') return;
  const refuse = (detail: string) =>
    place.at('path').invalid(path, detail, 'Write a path such as "/convert".');
  if (!path.startsWith('/')) refuse("must start with a '/'");
  for (const [index, segment] of path.slice(1).replace(/\/$/, '').split('/').entries()) {
    if (!segment) refuse(`segment[${index}] may not be empty`);
    else dnsSubdomain(segment).forEach((complaint) => refuse(`segment[${index}]: ${complaint}`));
  }
}

export function checkClientConfig(config: ClientConfig | undefined, place: Place): void {
  const advice = 'Give "webhook.clientConfig" either a "url" or a "service".';
  if (!config) return place.required('required when strategy is set to Webhook', advice);
  const { url, service } = config;
  if (url !== undefined && !service) checkUrl(url, place.at('url'));
  else if (service && url === undefined) checkService(service, place.at('service'));
  else place.required('exactly one of url or service is required', advice);
}

export function checkReviewVersions(versions: readonly string[], place: Place): void {
  const advice = 'Write "conversionReviewVersions: [v1]" under "webhook".';
  if (versions.length === 0) return place.required('', advice);
  versions.forEach((version, index) => {
    if (versions.indexOf(version) < index)
      place.at(index).invalid(version, 'duplicate version', 'Remove it.');
    else checkLabel(version, place.at(index));
  });
  if (!versions.some((version) => REVIEW_VERSIONS.includes(version))) {
    place.invalid(versions, `must include at least one of ${REVIEW_VERSIONS.join(', ')}`, advice);
  }
}

export function checkConversion({ strategy, webhook = {} }: CrdConversion, place: Place): void {
  const { clientConfig, conversionReviewVersions = [] } = webhook;
  const configPlace = place.at('webhook').at('clientConfig').knownAs(`${place.field}.webhookClientConfig`);
  const versionsPlace = place
    .at('webhook')
    .at('conversionReviewVersions')
    .knownAs(`${place.field}.conversionReviewVersions`);
  if (strategy === 'Webhook') {
    checkClientConfig(clientConfig, configPlace);
    checkReviewVersions(conversionReviewVersions, versionsPlace);
    return;
  }
  if (!strategy) place.at('strategy').required('', 'Write "strategy: None", or remove "conversion".');
  const refuse = (at: Place) =>
    at.forbidden('should not be set when strategy is not set to Webhook', 'Remove "webhook".');
  if (clientConfig) refuse(configPlace);
  if (conversionReviewVersions.length > 0) refuse(versionsPlace);
}
