// What is wrong with a signing request or a certificate chain, if anything.
import { X509Certificate } from 'node:crypto';

interface Block {
  readonly type: string;
  readonly hasHeaders: boolean;
  readonly bytes: Buffer<ArrayBuffer>;
}

/** Text around the blocks is passed over, and so is a block that is not closed. */
function blocksOf(base64: string): Block[] {
  const pieces = Buffer.from(base64, 'base64')
    .toString('latin1')
    .split(/^-----BEGIN /m)
    .slice(1);
  return pieces.flatMap((piece) => {
    const [first = '', ...lines] = piece.split('\n').map((line) => line.trimEnd());
    const end = lines.indexOf(`-----END ${first}`);
    if (end < 0 || !first.endsWith('-----')) return [];
    const body = lines.slice(0, end).filter((line) => !line.includes(':'));
    return {
      type: first.slice(0, -5),
      hasHeaders: body.length < end,
      bytes: Buffer.from(body.join(''), 'base64'),
    };
  });
}

async function requestParser() {
  await import('reflect-metadata');
  return (await import('@peculiar/x509')).Pkcs10CertificateRequest;
}

/** The groups that a well-formed request asks for. */
export async function organizationsOf(base64: string): Promise<string[]> {
  const [block] = blocksOf(base64);
  const Request = await requestParser();
  return block ? new Request(block.bytes).subjectName.getField('O') : [];
}

export async function faultOfRequest(base64: string): Promise<string | undefined> {
  const [block] = blocksOf(base64);
  if (block?.type !== 'CERTIFICATE REQUEST') return 'PEM block type must be CERTIFICATE REQUEST';
  const Request = await requestParser();
  try {
    return (await new Request(block.bytes).verify()) ? undefined : 'x509: signature verification failure';
  } catch {
    return 'x509: malformed certificate request';
  }
}

function faultOfCertificate({ type, hasHeaders, bytes }: Block): string | undefined {
  if (type !== 'CERTIFICATE') return `only CERTIFICATE PEM blocks are allowed, found ${JSON.stringify(type)}`;
  if (hasHeaders) return 'no PEM block headers are permitted';
  try {
    new X509Certificate(bytes);
    return undefined;
  } catch {
    return 'x509: malformed certificate';
  }
}

export function faultOfChain(base64: string): string | undefined {
  const blocks = blocksOf(base64);
  if (blocks.length === 0) return 'must contain at least one CERTIFICATE PEM block';
  return blocks.map(faultOfCertificate).find(Boolean);
}

/** Nothing if the request cannot be read. Of several common names, the last counts. */
export async function commonNameOfRequest(base64: string): Promise<string | undefined> {
  const [block] = blocksOf(base64);
  const Request = await requestParser();
  try {
    return block && (new Request(block.bytes).subjectName.getField('CN').at(-1) ?? '');
  } catch {
    return undefined;
  }
}
