/** A controller that also aborts when any of `signals` does. Once aborted, it no longer listens to them. */
export function endingWith(signals: readonly AbortSignal[]): AbortController {
  const controller = new AbortController();
  const end = () => controller.abort();
  for (const signal of signals) signal.addEventListener('abort', end);
  controller.signal.addEventListener('abort', () => {
    for (const signal of signals) signal.removeEventListener('abort', end);
  });
  if (signals.some(({ aborted }) => aborted)) end();
  return controller;
}
