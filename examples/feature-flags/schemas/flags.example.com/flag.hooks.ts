import type { ActionContext } from 'kindsmith/hooks';
import type { Flag, FlagKillRequest } from '../../generated/flags.example.com/v1/types.js';

export function warnings({ spec }: Flag): string[] {
  const isDone = spec.lifetime === 'Temporary' && spec.rollout.to === 'Everyone';
  return isDone ? ['everyone has this feature now; remember to remove the flag'] : [];
}

/** Answers `POST …/flags/NAME/kill`. */
export async function kill(
  _: Flag,
  { request, update }: ActionContext<Flag, FlagKillRequest>,
): Promise<void> {
  await update(({ metadata, spec }) => {
    spec.rollout = { to: 'Nobody' };
    metadata.annotations = { ...metadata.annotations, 'flags.example.com/killed-for': request.reason };
  });
}
