// lmdb trusts its file, and takes the process down with it when that is garbage or cut short. These checks
// read the file first. The offsets are those of lmdb's data version 2 on a 64-bit, little-endian machine.
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';

const KNOWN_LAYOUT = process.arch === 'x64' || process.arch === 'arm64';
const MAGIC = 0xbeefc0de;
const DATA_VERSION = 2;

const PAGE = { number: 0, flags: 18, indexBytes: 20, index: 24 };
const META = { magic: 24, version: 28, pageSize: 48, trees: [48, 96], lastPage: 144, txn: 152, end: 168 };
const NODE = { flags: 4, keyBytes: 6, key: 8 };
const TREE_ROOT = 40;
const OVERFLOW_PAGES = 16;
const PAGE_IS = { branch: 1, leaf: 2, meta: 8 };
const NODE_IS = { overflow: 1, tree: 2 };

interface DataFile {
  readonly fd: number;
  readonly pageSize: number;
  readonly pages: number;
  /** The later of the two meta pages. */
  readonly meta: Buffer;
}

/** Whether lmdb can open the file. This may be asked while another process writes to it. */
export function hasSoundHeader(path: string): boolean {
  return inspect(path, () => true);
}

/**
 * Whether the pages that are read first are sound, and no page in use is past the end of the file.
 * A sound file is seldom short, by free pages that were never written: only then is every page read.
 */
export function hasSoundTrees(path: string): boolean {
  return inspect(path, (file) => {
    const short = pageNumberAt(file.meta, META.lastPage) >= file.pages;
    const pending = META.trees.flatMap((tree) => rootAt(file.meta, tree));
    let visits = 0;
    for (let number = pending.pop(); number !== undefined; number = pending.pop()) {
      const children = ++visits <= file.pages && childrenOf(file, number, short);
      if (!children) return false;
      pending.push(...children);
    }
    return true;
  });
}

function inspect(path: string, check: (file: DataFile) => boolean): boolean {
  if (!KNOWN_LAYOUT) return true;
  const fd = openSync(path, 'r');
  try {
    const first = read(fd, 0, META.end);
    const pageSize = first.readUInt32LE(META.pageSize);
    if (!isMeta(first) || pageSize < 512 || pageSize > 65536 || pageSize & (pageSize - 1)) return false;
    const second = read(fd, pageSize, META.end);
    const pages = Math.floor(fstatSync(fd).size / pageSize);
    const meta = first.readBigUInt64LE(META.txn) >= second.readBigUInt64LE(META.txn) ? first : second;
    return isMeta(second) && pages >= 2 && check({ fd, pageSize, pages, meta });
  } catch (error) {
    // An offset in the file led outside its page.
    if (error instanceof RangeError) return false;
    throw error;
  } finally {
    closeSync(fd);
  }
}

function isMeta(page: Buffer): boolean {
  return (
    (page.readUInt16LE(PAGE.flags) & PAGE_IS.meta) !== 0 &&
    page.readUInt32LE(META.magic) === MAGIC &&
    page.readUInt16LE(META.version) === DATA_VERSION
  );
}

/** The pages below one: all of a branch's, or only its last. Nothing if it is unsound. */
function childrenOf(file: DataFile, number: number, all: boolean): number[] | undefined {
  if (number >= file.pages) return undefined;
  const page = read(file.fd, number * file.pageSize, file.pageSize);
  const flags = page.readUInt16LE(PAGE.flags);
  if (pageNumberAt(page, PAGE.number) !== number) return undefined;

  const length = page.readUInt16LE(PAGE.indexBytes) / 2;
  const nodes = Array.from({ length }, (_, i) => PAGE.index + page.readUInt16LE(PAGE.index + 2 * i));
  if (flags & PAGE_IS.branch) return nodes.slice(all ? 0 : -1).map((node) => page.readUIntLE(node, 6));
  if (!(flags & PAGE_IS.leaf)) return undefined;

  const roots: number[] = [];
  for (const node of nodes) {
    const kind = page.readUInt16LE(node + NODE.flags);
    const data = node + NODE.key + page.readUInt16LE(node + NODE.keyBytes);
    if (kind & NODE_IS.tree) roots.push(...rootAt(page, data));
    if (kind & NODE_IS.overflow) {
      if (pageNumberAt(page, data) + pageNumberAt(page, data + OVERFLOW_PAGES) > file.pages) return undefined;
    }
  }
  return roots;
}

/** An empty tree has no root. */
function rootAt(page: Buffer, tree: number): number[] {
  return page.readBigInt64LE(tree + TREE_ROOT) === -1n ? [] : [pageNumberAt(page, tree + TREE_ROOT)];
}

function pageNumberAt(page: Buffer, offset: number): number {
  return Number(page.readBigUInt64LE(offset));
}

/** Zeros stand for what lies past the end. */
function read(fd: number, position: number, length: number): Buffer {
  const bytes = Buffer.alloc(length);
  readSync(fd, bytes, 0, length, position);
  return bytes;
}
