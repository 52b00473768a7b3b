import { isIP } from 'node:net';
import { parseOriginPatterns } from '../../../runtime/filters/cors.js';
import * as values from '../values.js';
import { cipherSuites, tlsVersion } from '../tls.js';

/** The address, TLS, and how requests are timed. */
export const servingFlags = {
  bindAddress: {
    placeholder: 'ip',
    description: 'the address to listen on; 0.0.0.0 or :: is every address',
    default: '127.0.0.1',
    expected: 'an IP address',
    parse: (text) => (isIP(text) && !text.includes('%') ? text : undefined),
  },
  advertiseAddress: {
    placeholder: 'ip',
    description:
      "the address at which others reach this server; by default --bind-address, or else the host's own",
    expected: 'an IP address',
    parse: (text) => (isIP(text) && !text.includes('%') ? text : undefined),
  },
  externalHostname: {
    placeholder: 'host',
    description:
      "a name or address, such as a load balancer's, that the server's own certificate is also valid for",
    expected: 'a host name or an IP address, without a port',
    parse: (text) =>
      /^(?=.{1,253}$)[a-z\d-]+(\.[a-z\d-]+)*$/i.test(text) || (isIP(text) && !text.includes('%'))
        ? text
        : undefined,
  },
  endpointReconcilerType: {
    placeholder: 'name',
    description:
      "lease lists --advertise-address in the kubernetes Service's endpoints; none leaves them alone",
    default: 'lease',
    ...values.oneOf('lease', 'none'),
  },
  securePort: {
    placeholder: 'port',
    description: 'the port to serve HTTPS on; 0 picks a free one',
    default: '6443',
    expected: 'a number from 0 to 65535',
    parse: (text) => (/^\d+$/.test(text) && Number(text) <= 65535 ? Number(text) : undefined),
  },
  tlsCertFile: {
    placeholder: 'file',
    description: "a PEM serving certificate, followed by its issuers, to use in place of the server's own",
    ...values.path,
  },
  tlsPrivateKeyFile: {
    placeholder: 'file',
    description: 'the PEM private key of --tls-cert-file',
    ...values.path,
  },
  tlsMinVersion: {
    placeholder: 'version',
    description: 'the oldest TLS that clients may speak: VersionTLS12 or VersionTLS13',
    default: 'VersionTLS12',
    ...tlsVersion,
  },
  tlsCipherSuites: {
    placeholder: 'name,...',
    description: "the cipher suites of TLS 1.2, by their IANA names, in place of Node's choice",
    ...cipherSuites,
  },
  http2MaxStreamsPerConnection: {
    placeholder: 'count',
    description: 'the most requests and watches at once on one connection; 0 is the default',
    default: '1000',
    ...values.count,
  },
  requestTimeout: {
    placeholder: 'duration',
    description: 'how long a request may take, unless it is a watch or a stream',
    default: '1m',
    ...values.positiveDuration,
  },
  minRequestTimeout: {
    placeholder: 'seconds',
    description: 'a watch that sets no timeout lasts between this and twice this; 0 is for ever',
    default: '1800',
    ...values.count,
  },
  shutdownDelayDuration: {
    placeholder: 'duration',
    description: 'how long to go on serving, with /readyz failing, after a signal to stop',
    default: '0',
    ...values.duration,
  },
  goawayChance: {
    placeholder: 'share',
    description: 'the share of HTTP/2 requests after which the client must connect anew, to spread load',
    default: '0',
    expected: 'a number from 0 to 0.02',
    parse: (text) => (/^[\d.][\d.e-]*$/i.test(text) && Number(text) <= 0.02 ? Number(text) : undefined),
  },
  goawayExemptUserAgents: {
    placeholder: 'prefix,...',
    description: 'how the User-Agent begins of clients that --goaway-chance spares',
    ...values.list,
  },
  corsAllowedOrigins: {
    placeholder: 'pattern,...',
    description: 'RE2 patterns of the origins whose pages may call the API from a browser',
    repeatable: true,
    expected:
      'a list of regular expressions that each pin the start of the host with ^ or // and its end with $ or :, such as //example\\.com(:|$)',
    parse: parseOriginPatterns,
  },
} as const satisfies Record<string, values.Flag<unknown>>;
