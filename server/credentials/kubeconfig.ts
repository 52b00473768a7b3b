import { X509Certificate } from 'node:crypto';
import type { ServingCertificate } from './pem.js';

/** A name that the certificate does hold, if it lacks the address that clients dial. */
function serverName(cert: string, address: string): string | undefined {
  const certificate = new X509Certificate(cert);
  if (certificate.checkIP(address)) return undefined;
  const name = /(?:^|, )(?:DNS|IP Address):([\w*.:-]+)/.exec(certificate.subjectAltName ?? '')?.[1];
  return name?.replace('*', 'kindsmith');
}

export interface Identity {
  readonly token: string;
  /** By default, the administrator. */
  readonly user?: string;
  readonly namespace?: string;
}

interface Access extends Identity {
  readonly url: string;
  /** The IP address in `url`. */
  readonly address: string;
  readonly certificate: ServingCertificate;
}

/** A kubeconfig that needs no other file. */
export function renderKubeconfig({ url, address, certificate, token, user, namespace }: Access): string {
  const userName = user === undefined ? 'kindsmith-admin' : JSON.stringify(user);
  const context = [`user: ${userName}`, ...(namespace ? [`namespace: ${JSON.stringify(namespace)}`] : [])];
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
      ${context.join('\n      ')}
users:
  - name: ${userName}
    user:
      token: "${token}"
`;
}
