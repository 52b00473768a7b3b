import type { ApiObject } from '../meta/types.js';
import type { Column } from '../model/model.js';
import type { Dialect } from '../schema/schema.js';
import { getOwn, type Awaitable, type Json } from '../values/json.js';
import { lazy } from '../values/lazy.js';
import { compileCell } from './cells.js';

/** The values of computed columns, by column name. */
export type Cells = Readonly<Record<string, Json | undefined>>;

export interface CellsContext {
  /** The server's time, in milliseconds since 1970. */
  now(): number;
}

export type ColumnDefinition = Required<Omit<Column, 'jsonPath'>>;

/** Shows objects as the rows of a table. */
export interface Printer {
  readonly columns: readonly ColumnDefinition[];
  cellsOf(object: ApiObject): Promise<Json[]>;
}

const NAME: Column = {
  name: 'Name',
  type: 'string',
  format: 'name',
  description: 'The name of the object, unique within its namespace.',
  jsonPath: '.metadata.name',
};

export function compilePrinter(
  declared: readonly Column[],
  dialect: Dialect,
  now: () => number,
  compute?: (object: ApiObject, context: CellsContext) => Awaitable<Cells>,
): Printer {
  const columns = declared.some(({ name, format }) => name === 'Name' && format === 'name')
    ? declared
    : [NAME, ...declared];
  const readers = lazy(() => columns.map((column) => (column.jsonPath ? compileCell(column) : undefined)));
  return {
    columns: columns.map(({ name, type, format = '', description, priority = 0, jsonPath }) => ({
      name,
      type: type === 'date' && jsonPath && dialect === 'builtin' ? 'string' : type,
      format,
      description: description ?? (jsonPath ? `The value at ${jsonPath}.` : ''),
      priority,
    })),
    async cellsOf(object) {
      const computed = (await compute?.(object, { now })) ?? {};
      const time = now();
      return columns.map(
        ({ name }, index) => readers()[index]?.(object, time) ?? getOwn(computed, name) ?? null,
      );
    },
  };
}
