import 'reflect-metadata';
import { KeyObject, webcrypto } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:https';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import * as x509 from '@peculiar/x509';
import { afterAll } from 'vitest';
import { issueAuthority, issueClient, issueServing } from '../../../server/credentials/issue.js';

const algorithm = { name: 'ECDSA', namedCurve: 'P-256', hash: 'SHA-256' };
export const DAY = 86_400_000;

/** Gives a function that writes a file, which lasts until the last test has run. */
export function scratchFiles() {
  const folder = mkdtempSync(join(tmpdir(), 'kindsmith-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  return (name, text) => {
    writeFileSync(join(folder, name), text);
    return join(folder, name);
  };
}

/** Its `cert` is followed by the intermediates. `below` makes it an authority with that path length. */
export async function certify(subject, issuer, { below, uses, from = -1, to = 1, extensions = [] } = {}) {
  const keys = await webcrypto.subtle.generateKey(algorithm, true, ['sign', 'verify']);
  const certificate = await x509.X509CertificateGenerator.create({
    subject,
    issuer: issuer?.subject ?? subject,
    notBefore: new Date(Date.now() + from * DAY),
    notAfter: new Date(Date.now() + to * DAY),
    publicKey: keys.publicKey,
    signingKey: (issuer?.keys ?? keys).privateKey,
    signingAlgorithm: algorithm,
    extensions: [
      new x509.BasicConstraintsExtension(below !== undefined, below, true),
      ...(uses ? [new x509.ExtendedKeyUsageExtension(uses.map((use) => x509.ExtendedKeyUsage[use]))] : []),
      ...extensions.map((oid) => new x509.Extension(oid, true, new Uint8Array([5, 0]))),
    ],
  });
  const cert = `${certificate.toString('pem').trimEnd()}\n${issuer?.issuer ? issuer.cert : ''}`;
  const key = KeyObject.from(keys.privateKey).export({ type: 'pkcs8', format: 'pem' });
  return { subject, issuer, keys, cert, key };
}

/** A webhook that demands a client certificate. `answer` gets each body, and gives one or a status code. */
export async function webhookServer(answer) {
  const authority = await issueAuthority();
  const [serving, client] = await Promise.all([
    issueServing(authority, ['127.0.0.1']),
    issueClient(authority, 'caller'),
  ]);
  const calls = [];
  const server = createServer(
    { ...serving, ca: authority.cert, requestCert: true },
    async (request, response) => {
      const body = await json(request);
      calls.push({ body, path: request.url, authorization: request.headers.authorization });
      const given = await answer(body);
      if (typeof given === 'number') response.writeHead(given).end();
      else response.end(JSON.stringify(given));
    },
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  afterAll(() => server.closeAllConnections(server.close()));
  const { port } = server.address();
  const kubeconfig = (cluster) =>
    JSON.stringify({
      'current-context': 'it',
      contexts: [{ name: 'it', context: { cluster: 'it', user: 'it' } }],
      clusters: [
        {
          name: 'it',
          cluster: {
            server: `https://127.0.0.1:${port}/review`,
            'certificate-authority-data': btoa(authority.cert),
            ...cluster,
          },
        },
      ],
      users: [
        {
          name: 'it',
          user: {
            token: 'pass',
            'client-certificate-data': btoa(client.cert),
            'client-key-data': btoa(client.key),
          },
        },
      ],
    });
  return { calls, port, kubeconfig };
}
