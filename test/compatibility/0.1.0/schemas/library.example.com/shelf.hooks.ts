import type { ActionContext, StreamContext } from 'kindsmith/hooks';
import type { Shelf, ShelfDustRequest, ShelfLogOptions } from '../../generated/library.example.com/v1/types.js';

export async function dust(_: Shelf, { request, update }: ActionContext<Shelf, ShelfDustRequest>) {
  const { status } = await update((latest) => {
    latest.status = { ...latest.status, dustedBy: request.by };
  });
  return { dustedBy: status?.dustedBy };
}

export function* log({ metadata }: Shelf, { options }: StreamContext<ShelfLogOptions>) {
  for (let line = 1; line <= (options.lines ?? 0); line++) yield `${metadata.name} ${line}\n`;
}
