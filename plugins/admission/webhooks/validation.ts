import type { AdmissionRequest } from '../../../runtime/admission.js';
import type { Call, Caller } from './caller.js';
import type { Configuration } from './step.js';

/** Calls the webhooks side by side, and waits for all, so that no warning is lost. The first to refuse is heard. */
export async function dispatch(
  request: AdmissionRequest,
  configurations: readonly Configuration[],
  caller: Caller,
): Promise<void> {
  const select = caller.selector(request);
  const calls: Call[] = [];
  for (const webhook of configurations.flatMap(({ webhooks }) => webhooks ?? [])) {
    const call = await select(webhook);
    if (call) calls.push(call);
  }
  const refusals: unknown[] = [];
  await Promise.all(
    calls.map((call, index) =>
      caller
        .ask(call, false)
        .catch((error: unknown) =>
          caller.forgive(call, error, `validating.webhook.admission.k8s.io/round_0_index_${index}`),
        )
        .catch((error: unknown) => refusals.push(error)),
    ),
  );
  if (refusals.length > 0) throw refusals[0];
}
