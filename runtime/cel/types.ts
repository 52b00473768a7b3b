/** A static type. Two types are the same if their names and parameters are. */
export interface Type {
  readonly name: string;
  readonly parameters: readonly Type[];
  /** Stands for a type that the checker has yet to infer. */
  readonly isVariable?: boolean;
  /** Only object types have it. It is a function so that a type may be recursive. */
  readonly fieldType?: (name: string) => Type | undefined;
}

export const named = (name: string, ...parameters: Type[]): Type => ({ name, parameters });

export const DYN = named('dyn');
/** The type of what has already been reported, which fits everywhere. */
export const ERROR = named('!error!');
export const NULL = named('null_type');
export const BOOL = named('bool');
export const INT = named('int');
export const DOUBLE = named('double');
export const STRING = named('string');
export const BYTES = named('bytes');
export const TIMESTAMP = named('google.protobuf.Timestamp');
export const DURATION = named('google.protobuf.Duration');

/** As they are printed. */
export const ORDERED_TYPES = ['int', 'uint', 'double', 'bool', 'string', 'bytes', 'timestamp', 'duration'];

export const listOf = (item: Type): Type => named('list', item);
export const mapOf = (key: Type, value: Type): Type => named('map', key, value);
export const optionalOf = (value: Type): Type => named('optional_type', value);
export const typeVariable = (name: string): Type => ({ name, parameters: [], isVariable: true });
export const objectType = (name: string, fieldType: (name: string) => Type | undefined): Type => ({
  name,
  parameters: [],
  fieldType,
});

export const isOptional = ({ name }: Type): boolean => name === 'optional_type';
export const isDynamic = ({ name }: Type): boolean => name === DYN.name || name === ERROR.name;

const SHORT_NAMES: ReadonlyMap<string, string> = new Map([
  [NULL.name, 'null'],
  [TIMESTAMP.name, 'timestamp'],
  [DURATION.name, 'duration'],
]);

export function printType({ name, parameters }: Type): string {
  return parameters.length > 0
    ? `${name}(${parameters.map(printType).join(', ')})`
    : (SHORT_NAMES.get(name) ?? name);
}

/** Reads types as they are printed, with commas between them. A lone capital is a variable. */
export function parseTypes(text: string): Type[] {
  const tokens = text.match(/[\w.]+|[()]/g) ?? [];
  function readList(): Type[] {
    const types: Type[] = [];
    for (let name = tokens.shift(); name && name !== ')'; name = tokens.shift()) {
      const parameters = tokens[0] === '(' && tokens.shift() ? readList() : [];
      const full = [...SHORT_NAMES].find(([, short]) => short === name)?.[0] ?? name;
      types.push(/^[A-Z]$/.test(name) ? typeVariable(name) : named(full, ...parameters));
    }
    return types;
  }
  return readList();
}
