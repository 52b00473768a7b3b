// A pod's streams: their options are checked here, and the pod runtime answers.
import {
  field,
  StatusError,
  type FieldError,
  type StreamContext,
  type TerminalContext,
} from 'kindsmith/hooks';
import type {
  Pod,
  PodAttachOptions,
  PodExecOptions,
  PodLogOptions,
  PodPortforwardOptions,
} from '../../../generated/core/v1/types.js';
import { badRequest, invalid } from '../../../runtime/errors/status-error.js';

/** The name of the container that is meant. Only a pod's sole regular container goes without saying. */
function containerOf({ metadata, spec }: Pod, named: string | undefined): string {
  const { initContainers = [], containers = [], ephemeralContainers = [] } = spec ?? {};
  const names = [...initContainers, ...containers, ...ephemeralContainers].map(({ name }) => name);
  const container = named || (containers.length === 1 ? containers[0]?.name : undefined);
  if (!container)
    throw badRequest(
      `a container name must be specified for pod ${metadata.name}, choose one of: [${names.join(' ')}]`,
    );
  if (!names.includes(container))
    throw badRequest(`container ${container} is not valid for pod ${metadata.name}`);
  return container;
}

function validateLogOptions(options: PodLogOptions): FieldError[] {
  const { tailLines = 0, limitBytes = 1, sinceSeconds, sinceTime, stream } = options;
  const errors: FieldError[] = [];
  if (tailLines < 0) errors.push(field.invalid('tailLines', tailLines, 'must be greater than or equal to 0'));
  if (limitBytes < 1) errors.push(field.invalid('limitBytes', limitBytes, 'must be greater than 0'));
  if (sinceSeconds !== undefined && sinceTime !== undefined)
    errors.push(field.forbidden('[]', 'at most one of `sinceTime` or `sinceSeconds` may be specified'));
  else if (sinceSeconds !== undefined && sinceSeconds < 1)
    errors.push(field.invalid('sinceSeconds', sinceSeconds, 'must be greater than 0'));
  if (stream !== undefined) errors.push(field.forbidden('stream', 'may not be specified'));
  return errors;
}

const lacking = (method: string) =>
  new StatusError('MethodNotAllowed', `this server's podRuntime has no ${method} method`);

export function log(pod: Pod, context: StreamContext<PodLogOptions>) {
  const { name, options, settings } = context;
  const errors = validateLogOptions(options);
  if (errors.length > 0) throw invalid({ group: '', kind: 'PodLogOptions' }, name, errors);
  const container = containerOf(pod, options.container);
  if (!settings.podRuntime.log) throw lacking('log');
  return settings.podRuntime.log(pod, { ...context, options: { ...options, container } });
}

export function exec(pod: Pod, context: TerminalContext<PodExecOptions>) {
  const { options, settings } = context;
  const container = containerOf(pod, options.container);
  if (!settings.podRuntime.exec) throw lacking('exec');
  const command = options.command ?? [];
  return settings.podRuntime.exec(pod, { ...context, options: { ...options, container, command } });
}

export function attach(pod: Pod, context: TerminalContext<PodAttachOptions>) {
  const { options, settings } = context;
  const container = containerOf(pod, options.container);
  if (!settings.podRuntime.attach) throw lacking('attach');
  return settings.podRuntime.attach(pod, { ...context, options: { ...options, container } });
}

export function portforward(pod: Pod, context: StreamContext<PodPortforwardOptions>) {
  const { podRuntime } = context.settings;
  if (!podRuntime.portForward) throw lacking('portForward');
  return podRuntime.portForward(pod, context);
}
