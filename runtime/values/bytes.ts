/** Bytes, or text that is all ASCII. */
export type Piece = Buffer | string;

/** Joins pieces with one copy of each. */
export function joinPieces(pieces: readonly Piece[]): Buffer {
  let size = 0;
  for (const piece of pieces) size += piece.length;
  const joined = Buffer.allocUnsafe(size);
  let offset = 0;
  for (const piece of pieces) {
    if (typeof piece === 'string') joined.write(piece, offset, 'latin1');
    else joined.set(piece, offset);
    offset += piece.length;
  }
  return joined;
}
