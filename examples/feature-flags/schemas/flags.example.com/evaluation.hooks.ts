import { createHash } from 'node:crypto';
import type { Client } from 'kindsmith/client';
import type { Context } from 'kindsmith/hooks';
import {
  flags,
  overrides,
  segments,
  type Evaluation,
  type Flag,
} from '../../generated/flags.example.com/v1/client.js';

/** From 0 to 99, and always the same for one flag and user. */
const bucketOf = (flag: Flag, user: string) =>
  createHash('sha256').update(`${flag.metadata.name}/${user}`).digest().readUInt32BE() % 100;

async function reaches(client: Client, flag: Flag, user: string): Promise<boolean> {
  const { to, percent = 0, segment } = flag.spec.rollout;
  if (segment) return (await segments(client).find(segment))?.spec.users.includes(user) ?? false;
  return to === 'Everyone' || bucketOf(flag, user) < percent;
}

export async function create(evaluation: Evaluation, { client }: Context): Promise<void> {
  const { spec } = evaluation;
  // Without such a flag, the 404 that this throws is the answer.
  const flag = await flags(client).get(spec.flag);
  const fieldSelector = `spec.flag=${spec.flag},spec.user=${spec.user}`;
  const [override] = (await overrides(client).list({ fieldSelector })).items;
  evaluation.status = override
    ? { enabled: override.spec.enabled, decidedBy: 'Override' }
    : { enabled: await reaches(client, flag, spec.user), decidedBy: 'Rollout' };
}
