/** The headings of `serve --help`, in order. A flag goes under the first whose pattern fits its name. */
const TOPICS: readonly (readonly [heading: string, pattern: RegExp])[] = [
  [
    'Serving',
    /^--(bind|secure|advertise|external|tls|http2|goaway|shutdown|request-timeout|min-request|cors|livez)/,
  ],
  ['Storage', /^--(data-dir|storage|etcd|encryption|event-ttl)/],
  [
    'APIs and controllers',
    /^--(kubernetes|runtime-config|controllers|leader|endpoint|allow-priv|service-(cluster|node))/,
  ],
  ['Authentication', /^--(anonymous|client-ca|token|enable-bootstrap|authentication|requestheader)/],
  ['OpenID Connect', /^--oidc/],
  ['Service accounts', /^--(service-account|api-audiences)/],
  ['Authorization', /^--authorization/],
  ['Admission', /admission|toleration/],
  ['Flow control', /priority-and-fairness|inflight/],
  ['Calls to other servers', /^--(egress|kubelet|proxy-client|enable-aggregator|streaming)/],
  ['Audit', /^--audit/],
  ['Observability', /^--(v$|log|tracing)|profiling|metric/],
  ['Other', /^/],
];

/** The items under their headings, by the name of the flag that each stands for. */
export function byTopic<T>(items: readonly T[], nameOf: (item: T) => string): [string, T[]][] {
  const topics = items.map(nameOf).map((name) => TOPICS.find(([, pattern]) => pattern.test(name)));
  return TOPICS.map((topic) => [`${topic[0]}:`, items.filter((_, index) => topics[index] === topic)]);
}
