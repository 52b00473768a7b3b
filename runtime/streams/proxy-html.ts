// Rewrites the links of a page as it passes. Every other byte stays as it is.
import { getOwn } from '../values/json.js';

type Rewrite = (link: string) => string;

/** The most that is held back while the end of a tag is awaited. Beyond it, the tag passes unchanged. */
const MAX_TAG_BYTES = 64 * 1024;

/** The attributes that hold a URL, by element. */
const LINKS: Record<string, readonly string[]> = {
  a: ['href'],
  applet: ['codebase'],
  area: ['href'],
  audio: ['src'],
  base: ['href'],
  blockquote: ['cite'],
  body: ['background'],
  button: ['formaction'],
  command: ['icon'],
  del: ['cite'],
  embed: ['src'],
  form: ['action'],
  frame: ['longdesc', 'src'],
  head: ['profile'],
  html: ['manifest'],
  iframe: ['longdesc', 'src'],
  img: ['longdesc', 'src', 'usemap'],
  input: ['formaction', 'src', 'usemap'],
  ins: ['cite'],
  link: ['href'],
  object: ['classid', 'codebase', 'data', 'usemap'],
  q: ['cite'],
  script: ['src'],
  source: ['src'],
  video: ['poster', 'src'],
};

/** Elements whose content is text, whatever it looks like. */
const RAW_TEXT = ['iframe', 'noembed', 'noframes', 'script', 'style', 'textarea', 'title', 'xmp'];
/** No marker that opens or closes anything is longer. */
const MARKER_BYTES = '</textarea>'.length;

const OPENING = /<(?:!--|[a-z])/i;
/** No two of its alternatives match the same text, so it takes linear time. */
const TAG = /^<([^\s/>]+)(?=[\s/>])((?:[^>=]|=\s*"[^"]*"|=\s*'[^']*'|=(?!\s*["']))*)>/;
const ATTRIBUTE = /([^\s/=]+)(?:(\s*=\s*)(?:"([^"]*)"|'([^']*)'|(\S*)))?/g;

function rewriteAttributes(text: string, links: readonly string[], rewrite: Rewrite): string {
  return text.replace(
    ATTRIBUTE,
    (whole, name: string, equals?: string, double?: string, single?: string, bare?: string) => {
      if (!equals || !links.includes(name.toLowerCase())) return whole;
      const mark = double !== undefined ? '"' : single !== undefined ? "'" : '';
      return name + equals + mark + rewrite(double ?? single ?? bare ?? '') + mark;
    },
  );
}

class Scanner {
  readonly #rewrite: Rewrite;
  /** What has come and cannot be passed on yet. */
  held = '';
  /** What ends the comment or the raw text that is being read. */
  #closing: RegExp | undefined;

  constructor(rewrite: Rewrite) {
    this.#rewrite = rewrite;
  }

  /** Gives all that can be passed on now. */
  scan(text: string): string {
    this.held += text;
    let passed = '';
    for (let piece = this.#next(); piece !== undefined; piece = this.#next()) passed += piece;
    return passed;
  }

  #take(length: number): string {
    const taken = this.held.slice(0, length);
    this.held = this.held.slice(length);
    return taken;
  }

  /** Gives nothing if it needs more to go on. */
  #next(): string | undefined {
    const at = this.held.search(this.#closing ?? OPENING);
    if (at < 0) return this.#text();
    if (this.#closing || at > 0) {
      this.#closing = undefined;
      return this.#take(at);
    }
    if (!this.held.startsWith('<!--')) return this.#tag();
    this.#closing = /--!?>/;
    return this.#take('<!'.length);
  }

  /** Holds back only what may be the start of a marker. */
  #text(): string | undefined {
    const tail = this.held.slice(-MARKER_BYTES);
    const unsure = /(<[!/]?[a-z]*|<!-|--?!?)$/i.exec(tail)?.[0] ?? '';
    return this.#take(this.held.length - unsure.length) || undefined;
  }

  #tag(): string | undefined {
    const found = TAG.exec(this.held.slice(0, MAX_TAG_BYTES));
    if (!found) return this.held.length < MAX_TAG_BYTES ? undefined : this.#take(MAX_TAG_BYTES);
    const [whole, name = '', attributes = ''] = found;
    const element = name.toLowerCase();
    if (RAW_TEXT.includes(element)) this.#closing = new RegExp(`</${element}[\\s/>]`, 'i');
    const links = getOwn(LINKS, element);
    this.#take(whole.length);
    return links ? `<${name}${rewriteAttributes(attributes, links, this.#rewrite)}>` : whole;
  }
}

/** Reads each byte as one character, which suits every encoding that extends ASCII. */
export async function* rewriteHtml(
  page: AsyncIterable<Buffer> | Iterable<Buffer>,
  rewrite: Rewrite,
): AsyncGenerator<Buffer> {
  const scanner = new Scanner(rewrite);
  for await (const chunk of page) {
    const passed = scanner.scan(chunk.toString('latin1'));
    if (passed) yield Buffer.from(passed, 'latin1');
  }
  if (scanner.held) yield Buffer.from(scanner.held, 'latin1');
}
