import type { ts } from 'ts-morph';
import type { Compiler } from './compiler.js';
import { partsOf } from './scalars.js';

const STANDARD_TYPES: readonly [RegExp, string][] = [
  [/^Date$/, 'Use Time from kindsmith/schema.'],
  [/Map$/, 'Use Record<string, T>.'],
  [/Set$/, 'Use a list with @listType set.'],
  [/Array$|Buffer$/, 'Use Bytes from kindsmith/schema.'],
  [/^(String|Number|Boolean)$/, 'Write it in lower case.'],
  [/^RegExp$/, 'Use a string.'],
];

const DATA_ONLY = 'A schema holds only what JSON can: remove the field, or give it a type of data.';

/** What to write in place of a type that no schema can say. Nothing, for a list or a plain object. */
export function adviceAgainst(compiler: Compiler, type: ts.Type): string | undefined {
  const { ts, checker } = compiler;
  const { TypeFlags } = ts;
  for (const part of partsOf(type)) {
    if (part.flags & TypeFlags.Any) return 'Give it a type, or use Json from kindsmith/schema for any value.';
    if (part.flags & TypeFlags.NonPrimitive)
      return 'List its fields, or use JsonObject from kindsmith/schema.';
    if (part.flags & TypeFlags.StringLike) return 'Use a string with a @pattern.';
    if (part.flags & TypeFlags.BigIntLiteral) return 'Use Int64 with an @enum.';
    if (!(part.flags & TypeFlags.Object)) return DATA_ONLY;
    if (checker.isTupleType(part)) return 'Use a list with @minItems and @maxItems, or an object.';
    if (checker.isArrayType(part)) continue;
    if (part.getCallSignatures().length + part.getConstructSignatures().length > 0) return DATA_ONLY;
    const symbol = part.getSymbol();
    if (symbol && symbol.flags & ts.SymbolFlags.Class) return 'Use an interface in place of the class.';
    if (symbol && symbol.flags & ts.SymbolFlags.Interface && symbol.declarations?.some(compiler.isStandard))
      return STANDARD_TYPES.find(([name]) => name.test(symbol.name))?.[1] ?? DATA_ONLY;
  }
}
