export interface MediaRange {
  /** In lower case, such as `application/json`. Either half may be `*`. */
  readonly type: string;
  /** As written, without `q`. */
  readonly parameters: Readonly<Record<string, string>>;
}

type Offer = MediaRange & { readonly quality: number };

/** Clients send a handful. Any past this many are ignored. */
const MAX_RANGES = 64;

/** Reads an Accept header, best first. A malformed range is skipped, and `q=0` only puts a range last. */
export function parseAccept(header: string): readonly MediaRange[] {
  const ranked: Offer[] = [];
  for (const offer of header.split(',', MAX_RANGES).flatMap(parseOffer)) {
    // Not a sort: `outranks` is no total order, so the result depends on the order written, as in Kubernetes.
    ranked.splice(ranked.findLastIndex((earlier) => !outranks(offer, earlier)) + 1, 0, offer);
  }
  return ranked.map(({ type, parameters }) => ({ type, parameters }));
}

function parseOffer(text: string): Offer[] {
  const name = mediaTypeOf(text);
  const halves = (name === '*' ? '*/*' : name).split('/').map((half) => half.trim());
  if (halves.length !== 2) return [];
  const pairs = text
    .split(';')
    .slice(1)
    .map((pair) => pair.split('=').map((part) => part.trim()));
  const named: Record<string, string> = Object.fromEntries(pairs.filter((pair) => pair.length === 2));
  const { q = '1', ...parameters } = named;
  return [{ type: halves.join('/'), parameters, quality: Number(q) || 0 }];
}

function outranks(a: Offer, b: Offer): boolean {
  return (
    a.quality > b.quality ||
    (b.type.startsWith('*/') && !a.type.startsWith('*/')) ||
    (b.type.endsWith('/*') && !a.type.endsWith('/*'))
  );
}

/** A Content-Type in lower case and without its parameters. It is empty if there is none. */
export function mediaTypeOf(contentType = ''): string {
  const [type = ''] = contentType.split(';', 1);
  return type.trim().toLowerCase();
}
