// Reads an AuthenticationConfiguration. Load this module on first use: it imports YAML and CEL.
import { parseYaml } from '../../../runtime/codecs/yaml.js';
import { UserError } from '../../../runtime/errors/user-error.js';
import type { AnonymousAccess } from '../chain.js';
import { mappingOf } from './config-mapping.js';
import { ConfigNode } from './config-node.js';
import { ALGORITHMS, checkedAuthorities, urlFault, type Issuer } from './issuer.js';

export interface AuthenticationConfig {
  readonly issuers: readonly Issuer[];
  readonly anonymous?: AnonymousAccess;
}

const VERSIONS = ['apiserver.config.k8s.io/v1', 'apiserver.config.k8s.io/v1beta1'];
const MAX_ISSUERS = 64;
const JWT_KEYS = ['issuer', 'claimValidationRules', 'claimMappings', 'userValidationRules'] as const;
const ISSUER_KEYS = [
  'url',
  'discoveryURL',
  'certificateAuthority',
  'audiences',
  'audienceMatchPolicy',
  'egressSelectorType',
] as const;

type IssuerNode = ConfigNode<(typeof ISSUER_KEYS)[number]>;

function urlOf(issuer: IssuerNode, key: 'url' | 'discoveryURL'): string {
  const fault = urlFault(issuer.required(key));
  return fault ? issuer.refuse(key, fault) : issuer.text(key);
}

function audiencesOf(issuer: IssuerNode): string[] {
  const audiences = issuer.texts('audiences');
  if (audiences.length === 0) issuer.refuse('audiences', 'at least one is required');
  issuer.distinct('audiences', audiences);
  const policy = issuer.text('audienceMatchPolicy');
  if (policy !== 'MatchAny' && (policy || audiences.length > 1))
    issuer.refuse('audienceMatchPolicy', 'must be MatchAny, or may be empty for a single audience');
  return audiences;
}

function networkOf(issuer: IssuerNode): Issuer['network'] {
  const name = issuer.text('egressSelectorType');
  if (name === 'controlplane' || name === 'cluster') return name;
  return name ? issuer.refuse('egressSelectorType', 'must be controlplane or cluster') : undefined;
}

function issuerOf(jwt: ConfigNode<(typeof JWT_KEYS)[number]>): Issuer {
  const issuer = jwt.child('issuer', ISSUER_KEYS);
  const url = urlOf(issuer, 'url');
  const discoveryUrl = issuer.text('discoveryURL') ? urlOf(issuer, 'discoveryURL') : undefined;
  if (discoveryUrl?.replace(/\/$/, '') === url.replace(/\/$/, ''))
    issuer.refuse('discoveryURL', 'must be different from url');
  const ca = issuer.text('certificateAuthority') && issuer.parsed('certificateAuthority', checkedAuthorities);
  return {
    url,
    discoveryUrl,
    ca,
    network: networkOf(issuer),
    audiences: audiencesOf(issuer),
    algorithms: ALGORITHMS,
    mapping: mappingOf(jwt),
  };
}

function anonymousOf(node: ConfigNode<'enabled' | 'conditions'>): AnonymousAccess {
  const enabled = node.flag('enabled');
  const conditions = node.children('conditions', ['path']).map((each) => ({ path: each.required('path') }));
  if (!enabled && conditions.length > 0)
    node.refuse('conditions', 'enabled should be set to true when conditions are defined');
  return { enabled, conditions };
}

/** Throws at the first fault, naming its field. */
export function parseAuthenticationConfig(text: string): AuthenticationConfig {
  const duplicates: string[] = [];
  const file = new ConfigNode(parseYaml(text, duplicates), ['apiVersion', 'kind', 'jwt', 'anonymous']);
  if (duplicates[0]) throw new UserError(duplicates[0]);
  if (!VERSIONS.includes(file.text('apiVersion')))
    file.refuse('apiVersion', `must be ${VERSIONS.join(' or ')}`);
  if (file.text('kind') !== 'AuthenticationConfiguration')
    file.refuse('kind', 'must be AuthenticationConfiguration');
  const entries = file.children('jwt', JWT_KEYS);
  if (entries.length > MAX_ISSUERS) file.refuse('jwt', `must have at most ${MAX_ISSUERS} items`);
  const issuers = entries.map(issuerOf);
  file.distinct(
    'jwt',
    issuers.map(({ url }) => url),
  );
  file.distinct(
    'jwt',
    issuers.map(({ discoveryUrl }) => discoveryUrl),
  );
  if (!file.has('anonymous')) return { issuers };
  return { issuers, anonymous: anonymousOf(file.child('anonymous', ['enabled', 'conditions'])) };
}
