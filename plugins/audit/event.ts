// An audit.k8s.io/v1 Event, and the lines that stand for one.
import type { IncomingMessage } from 'node:http';
import { isIP } from 'node:net';
import type { User } from '../../runtime/access.js';
import { printJson } from '../../runtime/codecs/json.js';
import type { Status } from '../../runtime/meta/types.js';
import type { Json } from '../../runtime/values/json.js';
import { quote } from '../../runtime/values/quote.js';
import type { Level, Stage } from './policy.js';

type UserInfo = { readonly username?: string } & Partial<Omit<User, 'name'>>;

export interface ObjectReference {
  readonly resource?: string;
  readonly namespace?: string;
  readonly name?: string;
  readonly uid?: string;
  readonly apiGroup?: string;
  readonly apiVersion?: string;
  readonly resourceVersion?: string;
  readonly subresource?: string;
}

export interface AuditEvent {
  /** The items of an EventList have neither. */
  readonly kind?: 'Event';
  readonly apiVersion?: 'audit.k8s.io/v1';
  readonly level: Level;
  readonly auditID: string;
  readonly stage: Stage;
  readonly requestURI: string;
  readonly verb: string;
  readonly user: UserInfo;
  readonly impersonatedUser?: UserInfo;
  readonly authenticationMetadata?: { readonly impersonationConstraint: string };
  readonly sourceIPs?: readonly string[];
  readonly userAgent?: string;
  readonly objectRef?: ObjectReference;
  readonly responseStatus?: Partial<Status>;
  readonly requestObject?: Json;
  readonly responseObject?: Json | Status;
  readonly requestReceivedTimestamp: string;
  readonly stageTimestamp: string;
  readonly annotations?: Readonly<Record<string, string>>;
}

export const userInfo = ({ name, uid, groups, extra }: User): UserInfo => ({
  username: name || undefined,
  uid: uid || undefined,
  groups: groups.length > 0 ? groups : undefined,
  extra: extra && Object.keys(extra).length > 0 ? extra : undefined,
});

/** Now, with the six decimals that a MicroTime must have. */
export const timestamp = (): string => new Date().toISOString().replace('Z', '000Z');

/** What the headers claim, and then the peer's address, which alone can be trusted. */
export function sourceAddresses({ headers, socket }: IncomingMessage): string[] | undefined {
  const addressesIn = (header: string) =>
    String(headers[header] ?? '')
      .split(',')
      .map((item) => item.trim())
      .filter(isIP);
  const addresses = addressesIn('x-forwarded-for');
  const [real] = addressesIn('x-real-ip');
  if (real && !addresses.includes(real)) addresses.push(real);
  const peer = socket.remoteAddress?.replace(/^::ffff:(?=.*\.)/, '');
  if (peer && addresses.at(-1) !== peer) addresses.push(peer);
  return addresses.length > 0 ? addresses : undefined;
}

function legacyLine(event: AuditEvent): string {
  const { user, impersonatedUser: other } = event;
  const fields = {
    id: event.auditID,
    stage: event.stage,
    ip: event.sourceIPs?.[0] ?? '<unknown>',
    method: event.verb,
    user: user.username ?? '<none>',
    groups: user.groups?.map((group) => quote(group)).join(',') ?? '<none>',
    as: other?.username ?? '<self>',
    asgroups: other?.groups?.map((group) => quote(group)).join(',') ?? '<lookup>',
    'user-agent': event.userAgent ?? '',
    namespace: event.objectRef?.namespace ?? '<none>',
    uri: event.requestURI,
    response: String(event.responseStatus?.code ?? '<deferred>'),
  };
  const pairs = Object.entries(fields).map(([name, value]) => `${name}=${quote(value)}`);
  return `${event.requestReceivedTimestamp} AUDIT: ${pairs.join(' ')}`;
}

/** Each gives one line, whatever the event holds. */
export const FORMATS = { json: (event: AuditEvent) => printJson(event), legacy: legacyLine };
