import { readFileSync } from 'node:fs';
import { createSecureContext } from 'node:tls';
import { errorReason } from '../system-error.js';
import { certificatesIn, findFault, type ServingCertificate } from './pem.js';

/** Reads `--tls-cert-file` and `--tls-private-key-file`, and adds whatever is wrong to `problems`. */
export function readGivenCertificate(
  certFile: string | undefined,
  keyFile: string | undefined,
  problems: string[],
): ServingCertificate | undefined {
  if (certFile === undefined && keyFile === undefined) return undefined;
  const refuse = (problem: string) => void problems.push(problem);
  const read = (flag: string, file: string | undefined) => {
    if (file === undefined)
      return refuse('--tls-cert-file and --tls-private-key-file must be given together');
    try {
      return readFileSync(file, 'utf8');
    } catch (error) {
      return refuse(`cannot read ${flag} ${file}: ${errorReason(error)}`);
    }
  };
  const cert = read('--tls-cert-file', certFile);
  const key = read('--tls-private-key-file', keyFile);
  if (cert === undefined || key === undefined) return undefined;

  switch (findFault({ cert, key })) {
    case 'cert':
      return refuse(`--tls-cert-file ${certFile} holds no PEM certificate`);
    case 'key':
      return refuse(`--tls-private-key-file ${keyFile} holds no unencrypted PEM private key`);
    case 'match':
      return refuse(
        `--tls-private-key-file ${keyFile} is not the key of the first certificate in ${certFile}`,
      );
  }
  try {
    createSecureContext({ cert, key });
  } catch (error) {
    return refuse(`--tls-cert-file ${certFile} cannot be used for TLS: ${errorReason(error)}`);
  }
  return { cert, key, ca: certificatesIn(cert) };
}
