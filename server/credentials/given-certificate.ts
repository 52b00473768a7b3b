import { createSecureContext } from 'node:tls';
import { readText } from '../flags/file.js';
import { errorReason } from '../../runtime/errors/system-error.js';
import { certificatesIn, findFault, type ServingCertificate } from './pem.js';

/** Reads the files of a pair of flags, and adds whatever is wrong to `problems`. */
export function readGivenCertificate(
  certFile: string | undefined,
  keyFile: string | undefined,
  problems: string[],
  [certFlag, keyFlag] = ['--tls-cert-file', '--tls-private-key-file'],
): ServingCertificate | undefined {
  if (certFile === undefined && keyFile === undefined) return undefined;
  const refuse = (problem: string) => void problems.push(problem);
  const read = (flag: string, file: string | undefined) => {
    if (file === undefined) return refuse(`${certFlag} and ${keyFlag} must be given together`);
    try {
      return readText(file).replace(/\r\n?/g, '\n');
    } catch (error) {
      return refuse(`cannot read ${flag} ${file}: ${errorReason(error)}`);
    }
  };
  const cert = read(certFlag, certFile);
  const key = read(keyFlag, keyFile);
  if (cert === undefined || key === undefined) return undefined;

  switch (findFault({ cert, key })) {
    case 'cert':
      return refuse(`${certFlag} ${certFile} holds no PEM certificate`);
    case 'key':
      return refuse(`${keyFlag} ${keyFile} holds no unencrypted PEM private key`);
    case 'match':
      return refuse(`${keyFlag} ${keyFile} is not the key of the first certificate in ${certFile}`);
  }
  try {
    createSecureContext({ cert, key });
  } catch (error) {
    return refuse(`${certFlag} ${certFile} cannot be used for TLS: ${errorReason(error)}`);
  }
  return { cert, key, ca: certificatesIn(cert) };
}
