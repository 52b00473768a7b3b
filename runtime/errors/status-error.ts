import type { ListMeta, Status, StatusCause, StatusDetails } from '../meta/types.js';
import { Findings } from '../schema/findings.js';
import { DiskFull } from '../storage/storage.js';
import { getOwn, isObject, type JsonObject } from '../values/json.js';
import { quote } from '../values/quote.js';
import { summarize, type FieldError } from './field.js';

const CODES = {
  BadRequest: 400,
  Unauthorized: 401,
  Forbidden: 403,
  NotFound: 404,
  MethodNotAllowed: 405,
  NotAcceptable: 406,
  AlreadyExists: 409,
  Conflict: 409,
  Expired: 410,
  RequestEntityTooLarge: 413,
  UnsupportedMediaType: 415,
  Invalid: 422,
  TooManyRequests: 429,
  InternalError: 500,
  ServiceUnavailable: 503,
  Timeout: 504,
} as const;

type StatusReason = keyof typeof CODES;

/** For an answer that gives no reason of its own. */
export function reasonFor(code: number): string {
  if (code === 409) return 'Conflict';
  return Object.entries(CODES).find(([, known]) => known === code)?.[0] ?? 'Unknown';
}

interface StatusOptions extends ErrorOptions {
  readonly metadata?: ListMeta;
  /** By default the reason's own. */
  readonly code?: number;
}

/** The one error that reaches a client, as a Status. */
export class StatusError extends Error {
  override readonly name = 'StatusError';
  /** Another server may give others, such as `Gone`. */
  readonly reason: StatusReason | (string & {});
  readonly code: number;
  readonly details: StatusDetails | undefined;
  readonly #metadata: ListMeta;

  constructor(reason: StatusReason, message: string, details?: StatusDetails, options?: StatusOptions);
  constructor(
    reason: string,
    message: string,
    details: StatusDetails | undefined,
    options: StatusOptions & { code: number },
  );
  constructor(reason: string, message: string, details?: StatusDetails, options?: StatusOptions) {
    super(message, options);
    this.reason = reason;
    this.code = options?.code ?? getOwn<number>(CODES, reason) ?? 500;
    this.details = details;
    this.#metadata = options?.metadata ?? {};
  }

  /** Any other error becomes a 500 that keeps its message from the client. @internal */
  static from(error: unknown): StatusError {
    if (error instanceof StatusError) return error;
    const detail = error instanceof DiskFull ? error.message : "the server's log has the cause";
    return new StatusError('InternalError', `Internal error occurred: ${detail}`, undefined, {
      cause: error,
    });
  }

  /** The failure that another server reported in a Status. @internal */
  static received({ code, reason, message, details, metadata }: JsonObject): StatusError {
    const options = {
      code: typeof code === 'number' ? code : 500,
      metadata: isObject(metadata) ? metadata : {},
    };
    return new StatusError(
      reason && typeof reason === 'string' ? reason : reasonFor(options.code),
      typeof message === 'string' ? message : '',
      isObject(details) ? details : undefined,
      options,
    );
  }

  /** What was wrong, field by field. */
  get causes(): readonly StatusCause[] {
    return Array.isArray(this.details?.causes) ? this.details.causes : [];
  }

  toStatus(): Status {
    const { message, reason, details, code } = this;
    return {
      kind: 'Status',
      apiVersion: 'v1',
      metadata: this.#metadata,
      status: 'Failure',
      message,
      reason: reason || undefined,
      details,
      code,
    };
  }
}

export interface GroupResource {
  readonly group: string;
  readonly plural: string;
}

interface GroupKind {
  readonly group: string;
  readonly kind: string;
}

/** `widgets.shop.example.com`, or `secrets` in the core group. */
export const qualify = (name: string, group: string): string => (group ? `${name}.${group}` : name);

export function detailsOf({ group, plural }: GroupResource, name?: string): StatusDetails {
  return { name: name || undefined, group: group || undefined, kind: plural || undefined };
}

const subject = ({ group, plural }: GroupResource, name: string) =>
  `${qualify(plural, group)} ${quote(name)}`;

export function badRequest(message: string): StatusError {
  return new StatusError('BadRequest', message);
}

export function notFound(resource: GroupResource, name: string): StatusError {
  return new StatusError('NotFound', `${subject(resource, name)} not found`, detailsOf(resource, name));
}

export function alreadyExists(resource: GroupResource, name: string): StatusError {
  const message = `${subject(resource, name)} already exists`;
  return new StatusError('AlreadyExists', message, detailsOf(resource, name));
}

export function conflict(resource: GroupResource, name: string, why: string): StatusError {
  const message = `Operation cannot be fulfilled on ${subject(resource, name)}: ${why}`;
  return new StatusError('Conflict', message, detailsOf(resource, name));
}

export function forbidden(
  resource: GroupResource,
  name: string,
  why: string,
  causes?: StatusDetails['causes'],
): StatusError {
  const what = name ? subject(resource, name) : qualify(resource.plural, resource.group);
  const message = resource.plural ? `${what} is forbidden: ${why}` : `forbidden: ${why}`;
  return new StatusError('Forbidden', message, { ...detailsOf(resource, name), causes });
}

/** Reports the first faults only, so that a small body cannot ask for a huge answer. */
export function invalid(
  { group, kind }: GroupKind,
  name: string,
  errors: readonly FieldError[],
): StatusError {
  const reported = new Findings<FieldError>();
  for (const error of errors) reported.add(() => error);
  const message = `${qualify(kind, group)} ${quote(name)} is invalid: ${summarize(reported.list)}`;
  return new StatusError('Invalid', message, {
    ...detailsOf({ group, plural: kind }, name),
    causes: reported.list,
  });
}

export function methodNotSupported(resource: GroupResource, verb: string): StatusError {
  const message = `${verb} is not supported on resources of kind ${quote(qualify(resource.plural, resource.group))}`;
  return new StatusError('MethodNotAllowed', message, detailsOf(resource));
}

export function noSuchPath(): StatusError {
  return new StatusError('NotFound', 'the server could not find the requested resource', {});
}

export function noSuchMethod(): StatusError {
  return new StatusError(
    'MethodNotAllowed',
    'the server does not allow this method on the requested resource',
    {},
  );
}
