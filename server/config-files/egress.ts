// The file of `--egress-selector-config-file`. Load this module on first use: it imports YAML.
import { createSecureContext } from 'node:tls';
import { ConfigNode } from '../../plugins/authentication/oidc/config-node.js';
import type { Dial } from '../../runtime/http/dial.js';
import { directEgress, type Egress, type Network, NETWORKS } from '../../plugins/dialing/egress.js';
import { dialThrough, type Proxy } from '../../plugins/dialing/tunnel.js';
import { parseYaml } from '../../runtime/codecs/yaml.js';
import { UserError } from '../../runtime/errors/user-error.js';
import { quote } from '../../runtime/values/quote.js';
import { readAuthorities } from '../access/client-authorities.js';
import { readGivenCertificate } from '../credentials/given-certificate.js';
import { readFlagFile } from '../flags/file.js';
import { errorReason } from '../../runtime/errors/system-error.js';

const FLAG = '--egress-selector-config-file';
const KIND = 'EgressSelectorConfiguration';
const VERSIONS = ['apiserver.k8s.io/v1beta1', 'apiserver.k8s.io/v1alpha1'];
const TLS_KEYS = ['caBundle', 'clientCert', 'clientKey', 'tlsServerName'] as const;

type Selection = ConfigNode<'name' | 'connection'>;
type Tcp = ConfigNode<'url' | 'tlsConfig'>;

const unsupported = (value: string, supported: readonly string[]) =>
  `Unsupported value: ${quote(value)}: supported values: ${supported.map((each) => quote(each)).join(', ')}`;

function tlsOf(tcp: Tcp, host: string) {
  const node = tcp.child('tlsConfig', TLS_KEYS);
  const problems: string[] = [];
  const [certFile, keyFile] = [node.required('clientCert'), node.required('clientKey')];
  const pair = readGivenCertificate(certFile, keyFile, problems, ['clientCert', 'clientKey']);
  let ca: string | undefined;
  try {
    ca = readAuthorities('caBundle', node.text('caBundle')).join('') || undefined;
  } catch (error) {
    problems.push(errorReason(error));
  }
  if (!pair || problems.length > 0) return tcp.refuse('tlsConfig', problems.join('; '));
  const context = createSecureContext({
    ca,
    allowPartialTrustChain: Boolean(ca),
    cert: pair.cert,
    key: pair.key,
    minVersion: 'TLSv1.2',
  });
  return { context, name: node.text('tlsServerName') || host };
}

/** No error quotes the URL, which may hold a password. */
function tcpProxyOf(tcp: Tcp): Proxy {
  const text = tcp.required('url');
  if (!/^https?:\/\//.test(text) || !URL.canParse(text))
    tcp.refuse('url', 'must be a URL that starts with https:// or http://');
  const { protocol, hostname, port, username, password } = new URL(text);
  if (username || password) tcp.refuse('url', 'must not hold a name or a password; use a client certificate');
  const host = hostname.replace(/^\[|\]$/g, '');
  if (protocol === 'http:') {
    if (tcp.has('tlsConfig')) tcp.refuse('tlsConfig', 'must not be present when using HTTP');
    return { host, port: Number(port || 80) };
  }
  if (!tcp.has('tlsConfig')) tcp.refuse('tlsConfig', 'Required value: must be present when using HTTPS');
  return { host, port: Number(port || 443), tls: tlsOf(tcp, host) };
}

/** Nothing for a direct connection. */
function proxyOf(selection: Selection): Proxy | undefined {
  const connection = selection.child('connection', ['proxyProtocol', 'transport']);
  const protocol = connection.text('proxyProtocol');
  if (protocol === 'Direct') {
    if (connection.has('transport')) connection.refuse('transport', 'must be absent for direct connect');
    return undefined;
  }
  if (protocol === 'GRPC') {
    const advice = 'use HTTPConnect, and run the Konnectivity server with --mode=http-connect';
    connection.refuse('proxyProtocol', `GRPC is not supported; ${advice}`);
  }
  if (protocol !== 'HTTPConnect')
    connection.refuse('proxyProtocol', unsupported(protocol, ['Direct', 'HTTPConnect']));
  const transport = connection.child('transport', ['tcp', 'uds']);
  if (transport.has('tcp') && transport.has('uds')) transport.refuse('tcp', 'TCP and UDS cannot both be set');
  if (transport.has('uds')) return { path: transport.child('uds', ['udsName']).required('udsName') };
  if (!transport.has('tcp')) connection.refuse('transport', 'Required value: HTTPConnect needs tcp or uds');
  return tcpProxyOf(transport.child('tcp', ['url', 'tlsConfig']));
}

/** As in Kubernetes, case does not matter, and `master` is the former name of `controlplane`. */
function networkOf(selection: Selection, taken: readonly Network[]): Network {
  const given = selection.required('name');
  const name = given.toLowerCase().replace(/^master$/, 'controlplane');
  const network = NETWORKS.find((each) => each === name);
  if (!network) return selection.refuse('name', unsupported(given, NETWORKS));
  return taken.includes(network) ? selection.refuse('name', `Duplicate value: ${quote(network)}`) : network;
}

function selectionsIn(text: string): Selection[] {
  const duplicates: string[] = [];
  const root = new ConfigNode(parseYaml(text, duplicates), ['apiVersion', 'kind', 'egressSelections']);
  if (duplicates[0]) throw new UserError(duplicates[0]);
  if (root.text('kind') !== KIND) root.refuse('kind', `must be ${KIND}`);
  if (!VERSIONS.includes(root.text('apiVersion')))
    root.refuse('apiVersion', `must be ${VERSIONS.join(' or ')}`);
  return root.children('egressSelections', ['name', 'connection']);
}

/** Connects to nothing. Throws one error, with a line for each wrong name and each wrong connection. */
export function readEgress(file: string, dial: Dial | undefined): Egress {
  const problems: string[] = [];
  function attempt<T>(read: () => T): T | undefined {
    try {
      return read();
    } catch (error) {
      return void problems.push(`${FLAG} ${file}: ${errorReason(error)}`);
    }
  }
  let egress = directEgress(dial);
  for (const selection of readFlagFile(FLAG, file, selectionsIn)) {
    const { selected } = egress;
    const network = attempt(() => networkOf(selection, selected));
    const proxy = attempt(() => proxyOf(selection));
    const chosen = proxy ? dialThrough(proxy, dial) : dial;
    if (network) egress = { ...egress, [network]: chosen, selected: [...selected, network] };
  }
  if (problems.length > 0) throw new UserError(problems.join('\n'));
  return egress;
}
