import { field, type Context, type Conversion, type FieldError } from 'kindsmith/hooks';
import { shelves } from '../../generated/library.example.com/v1/client.js';
import type { Book } from '../../generated/library.example.com/v1/types.js';
import type { Book as BookV2 } from '../../generated/library.example.com/v2/types.js';

export function defaults({ spec }: Book): void {
  if (spec) spec.lent ??= false;
}

export async function validate({ spec }: Book, { client }: Context<Book>): Promise<FieldError[]> {
  return !spec.shelf || (await shelves(client).find(spec.shelf)) ? [] : [field.notFound('spec.shelf', spec.shelf)];
}

const v2: Conversion<BookV2, Book> = {
  toStored({ spec }, result) {
    if (spec?.state) result.spec.lent = spec.state === 'out';
  },
  fromStored({ spec }, result) {
    if (spec?.lent !== undefined) result.spec.state = spec.lent ? 'out' : 'in';
  },
};

export const convert = { v2 };
