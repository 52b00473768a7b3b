import type { EtcdOptions } from '../../runtime/storage/etcd/etcd.js';
import { readAuthorities } from '../access/client-authorities.js';
import { readGivenCertificate } from '../credentials/given-certificate.js';
import { errorReason } from '../../runtime/errors/system-error.js';

export type EtcdChoice = Pick<EtcdOptions, 'servers' | 'prefix' | 'tls'>;

interface EtcdFlags {
  readonly etcdServers: readonly (readonly string[])[];
  readonly etcdPrefix: string;
  readonly etcdCafile: string | undefined;
  readonly etcdCertfile: string | undefined;
  readonly etcdKeyfile: string | undefined;
}

/** URLs without a path or credentials, separated by commas. */
export function parseEtcdServers(text: string): string[] | undefined {
  const urls = text.split(',').map((url) => url.trim());
  return urls.every((url) => /^https?:\/\/[^/?#@\s]+\/?$/.test(url) && URL.canParse(url)) ? urls : undefined;
}

/** Adds whatever is wrong to `problems`. `backend` is what was asked for, if anything was. */
export function etcdChoiceOf(
  flags: EtcdFlags,
  backend: string | undefined,
  areServersRefused: boolean,
  problems: string[],
): EtcdChoice | undefined {
  const { etcdCafile, etcdCertfile, etcdKeyfile } = flags;
  const servers = flags.etcdServers.flat();
  const hasTls = Boolean(etcdCafile ?? etcdCertfile ?? etcdKeyfile);
  if (servers.length === 0 && !areServersRefused) {
    if (backend === 'etcd3') problems.push('--storage-backend=etcd3 needs --etcd-servers');
    else if (hasTls) problems.push('--etcd-cafile, --etcd-certfile and --etcd-keyfile need --etcd-servers');
    return undefined;
  }
  if (backend === 'lmdb' || backend === 'memory')
    problems.push(`--etcd-servers cannot go with --storage-backend=${backend}; leave one out`);
  const plain = servers.filter((url) => url.startsWith('http:'));
  if (plain.length > 0 && (hasTls || plain.length < servers.length))
    problems.push(
      `--etcd-servers names ${plain[0]}, which would not use TLS as the rest asks; write https://`,
    );
  const pair = readGivenCertificate(etcdCertfile, etcdKeyfile, problems, [
    '--etcd-certfile',
    '--etcd-keyfile',
  ]);
  try {
    const ca = etcdCafile && readAuthorities('--etcd-cafile', etcdCafile).join('');
    return { servers, prefix: flags.etcdPrefix, tls: { ca, cert: pair?.cert, key: pair?.key } };
  } catch (error) {
    return void problems.push(errorReason(error));
  }
}
