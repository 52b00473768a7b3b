import { X509Certificate } from 'node:crypto';
import type { ServingCertificate } from './credentials/pem.js';

/** A name that the certificate does hold, if it lacks the address that clients dial. */
function serverName(cert: string, address: string): string | undefined {
  const certificate = new X509Certificate(cert);
  if (certificate.checkIP(address)) return undefined;
  const name = /(?:^|, )(?:DNS|IP Address):([\w*.:-]+)/.exec(certificate.subjectAltName ?? '')?.[1];
  return name?.replace('*', 'kindsmith');
}

interface Access {
  readonly url: string;
  /** The IP address in `url`. */
  readonly address: string;
  readonly certificate: ServingCertificate;
  readonly token: string;
}

/** The administrator's kubeconfig, which needs no other file. */
export function renderKubeconfig({ url, address, certificate, token }: Access): string {
  const name = serverName(certificate.cert, address);
  const cluster = [
    `server: ${url}`,
    `certificate-authority-data: ${Buffer.from(certificate.ca).toString('base64')}`,
    ...(name === undefined ? [] : [`tls-server-name: ${JSON.stringify(name)}`]),
  ];
  return `apiVersion: v1
kind: Config
current-context: kindsmith
clusters:
  - name: kindsmith
    cluster:
      ${cluster.join('\n      ')}
contexts:
  - name: kindsmith
    context:
      cluster: kindsmith
      user: kindsmith-admin
users:
  - name: kindsmith-admin
    user:
      token: "${token}"
`;
}
