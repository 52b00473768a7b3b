// The benchmark's Pod in protobuf, encoded here so that both servers get the same bytes.
export const PODS = '/api/v1/namespaces/default/pods';
export const PROTOBUF = 'application/vnd.kubernetes.protobuf';

const varint = (value) => (value < 128 ? [value] : [(value & 127) | 128, ...varint(value >> 7)]);
const integer = (number, value) => Buffer.from([...varint(number << 3), ...varint(value)]);

/** A string, or a message of the given fields. */
function field(number, ...parts) {
  const content = Buffer.concat(parts.map((part) => Buffer.from(part)));
  return Buffer.concat([Buffer.from([...varint((number << 3) | 2), ...varint(content.length)]), content]);
}
const pair = (number, first, second) => field(number, field(1, first), field(2, second));

export function encodedPod(index, account) {
  const labels = [pair(11, 'app', 'bench'), pair(11, 'shard', `s${index % 100}`)];
  const metadata = field(1, field(1, `pod-${index}`), ...labels);
  const image = field(2, `example.com/team/gadget:1.${index}`);
  const ports = ['http', 'metrics', 'admin'].map((name, at) =>
    field(6, field(1, name), integer(3, 8000 + at)),
  );
  const env = Array.from({ length: 8 }, (_, key) =>
    pair(7, `SETTING_${key}`, `value ${key} of pod ${index}`),
  );
  const requests = [pair(2, 'cpu', field(1, '100m')), pair(2, 'memory', field(1, '128Mi'))];
  const container = field(2, field(1, 'main'), image, ...ports, ...env, field(8, ...requests));
  const spec = field(2, container, field(8, account));
  return Buffer.concat([Buffer.from('k8s\0'), pair(1, 'v1', 'Pod'), field(2, metadata, spec)]);
}
