import { StatusError, type Context } from 'kindsmith/hooks';
import { pods } from '../../generated/core/v1/client.js';
import type { Binding } from '../../generated/core/v1/types.js';
import type { Status } from '../../runtime/meta/types.js';
import { checkTarget } from './pod/binding.js';

/** The older spelling of a pod's `binding` subresource. As in any create, a UID is ignored. */
export function create({ metadata, target }: Binding, { client }: Context<Binding>): Promise<Status> {
  checkTarget(target);
  if (!metadata.name) throw new StatusError('BadRequest', 'Name parameter required.');
  return pods(client).binding(metadata.name, { metadata: { ...metadata, uid: undefined }, target });
}
