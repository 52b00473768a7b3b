import type { ProxyTarget } from '../../runtime/streams/hooks.js';
import { readAuthorities } from '../access/client-authorities.js';
import { errorReason } from '../../runtime/errors/system-error.js';
import { readGivenCertificate } from './given-certificate.js';

interface KubeletFiles {
  readonly kubeletClientCertificate: string | undefined;
  readonly kubeletClientKey: string | undefined;
  readonly kubeletCertificateAuthority: string | undefined;
}

/** Adds whatever is wrong to `problems`. Without an authority any kubelet is believed, as by kube-apiserver. */
export function readKubeletTls(files: KubeletFiles, problems: string[]): ProxyTarget['tls'] {
  const pair = readGivenCertificate(files.kubeletClientCertificate, files.kubeletClientKey, problems, [
    '--kubelet-client-certificate',
    '--kubelet-client-key',
  ]);
  const identity = { cert: pair?.cert, key: pair?.key };
  const file = files.kubeletCertificateAuthority;
  if (file === undefined) return { ...identity, insecure: true };
  try {
    return { ...identity, ca: readAuthorities('--kubelet-certificate-authority', file).join('') };
  } catch (error) {
    return void problems.push(errorReason(error));
  }
}
