// The pod runtime that asks each pod's kubelet: for a log over HTTPS, and for the rest over SPDY.
import { nodes } from '../../generated/core/v1/client.js';
import type { Pod } from '../../generated/core/v1/types.js';
import { badRequest, notFound, StatusError } from '../../runtime/errors/status-error.js';
import type { ProxyTarget, StreamContext, TerminalContext } from '../../runtime/streams/hooks.js';
import {
  PORT_FORWARD_PROTOCOL,
  portConnector,
  runTerminal,
  TERMINAL_PROTOCOLS,
} from '../../runtime/streams/spdy/client.js';
import { quote } from '../../runtime/values/quote.js';
import { logPath, portForwardPath, terminalPath } from './kubelet-paths.js';
import { failure, refusalOfLog, refusalOfUpgrade } from './kubelet-refusals.js';
import { askKubelet, type KubeletNetwork } from './kubelet-request.js';
import type { AttachOptions, PodRuntime } from './pod-runtime.js';

async function findKubelet({ spec }: Pod, { name, client, settings }: StreamContext): Promise<ProxyTarget> {
  const nodeName = spec?.nodeName;
  if (!nodeName) throw badRequest(`pod ${name} does not have a host assigned`);
  try {
    return settings.kubeletOf(await nodes(client).get(nodeName));
  } catch (error) {
    // Kubernetes reports the missing node as a pod.
    if (error instanceof StatusError && error.code === 404)
      throw notFound({ group: '', plural: 'pods' }, nodeName);
    throw error;
  }
}

export function kubeletRuntime(network: KubeletNetwork): Required<PodRuntime> {
  async function upgrade(pod: Pod, context: StreamContext, path: string, protocols: readonly string[]) {
    const kubelet = await findKubelet(pod, context);
    // Spares the kubelet a connection that no client could use.
    await context.checkUpgrade?.();
    const { response, upgraded } = await askKubelet(
      { kubelet, path, protocols, signal: context.signal },
      network,
    );
    if (!upgraded) throw await refusalOfUpgrade(response);
    const protocol = String(response.headers['x-stream-protocol-version'] ?? '');
    if (protocol && !protocols.includes(protocol))
      throw failure(`invalid upgrade response: the protocol ${quote(protocol)} was not offered`);
    return { socket: upgraded, protocol };
  }

  async function terminal(verb: 'exec' | 'attach', pod: Pod, context: TerminalContext<AttachOptions>) {
    // A terminal has one output.
    const options = { ...context.options, stderr: context.options.stderr && !context.options.tty };
    const { socket, protocol } = await upgrade(
      pod,
      context,
      terminalPath(verb, pod, options),
      TERMINAL_PROTOCOLS,
    );
    return runTerminal(socket, protocol, options, await context.accept(), context.signal);
  }

  return {
    async log(pod, context) {
      if (!pod.spec?.nodeName) return undefined;
      const { name, options, signal } = context;
      let kubelet = await findKubelet(pod, context);
      if (options.insecureSkipTLSVerifyBackend)
        kubelet = { ...kubelet, tls: { ...kubelet.tls, insecure: true } };
      const { response } = await askKubelet({ kubelet, path: logPath(pod, options), signal }, network);
      const code = response.statusCode ?? 0;
      if (code < 200 || code > 206) throw await refusalOfLog(response, name);
      return response;
    },
    exec: (pod, context) => terminal('exec', pod, context),
    attach: (pod, context) => terminal('attach', pod, context),
    async portForward(pod, context) {
      const { socket } = await upgrade(pod, context, portForwardPath(pod, context.options), [
        PORT_FORWARD_PROTOCOL,
      ]);
      return portConnector(socket, context.signal, { onLost: () => context.end?.() });
    },
  };
}
