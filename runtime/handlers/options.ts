// A request's query, parsed into the options that stores take.
import * as field from '../errors/field.js';
import { badRequest, invalid } from '../errors/status-error.js';
import type { Exchange } from '../http/exchange.js';
import { flag, type Target } from '../http/request-info.js';
import { checkDeadline } from '../http/timed-out.js';
import { MAX_MANAGER_BYTES, validateFieldManager } from '../meta/validation.js';
import { APPLY_PATCH, contentTypeOf } from '../negotiation/media-types.js';
import type { ReadRequest, WriteRequest } from '../registry/rest.js';
import type { JsonObject } from '../values/json.js';
import { quote } from '../values/quote.js';

const FIELD_VALIDATIONS = ['', 'Ignore', 'Strict', 'Warn'] as const;

export type FieldValidation = 'Ignore' | 'Strict' | 'Warn';

export interface WriteOptions {
  readonly request: WriteRequest;
  readonly fieldValidation: FieldValidation;
  /** Whether an apply takes the fields that other managers own. */
  readonly force: boolean;
}

/** Throws the 422 for options of one of meta.k8s.io's kinds, if there is anything to report. */
export function checkOptions(kind: string, errors: readonly field.FieldError[]): void {
  if (errors.length > 0) throw invalid({ group: 'meta.k8s.io', kind }, '', errors);
}

export function integer(query: URLSearchParams, name: string): number | undefined {
  const text = query.get(name);
  if (text === null) return undefined;
  const fault = !/^[+-]?\d+$/.test(text)
    ? 'invalid syntax'
    : Math.abs(Number(text)) > 2 ** 63 && 'value out of range';
  if (fault) throw badRequest(`strconv.ParseInt: parsing ${quote(text)}: ${fault}`);
  return Number(text);
}

/** Zero if there is none. */
export function revisionOf(query: URLSearchParams): number {
  const text = query.get('resourceVersion') || '0';
  const fault = !/^\d+$/.test(text) ? 'invalid syntax' : Number(text) > 2 ** 64 && 'value out of range';
  if (!fault) return Number(text);
  const error = field.invalid('resourceVersion', text, `strconv.ParseUint: parsing ${quote(text)}: ${fault}`);
  throw badRequest(`invalid resource version: ${field.summarize([error])}`);
}

export function dryRunErrors(values: readonly string[]): field.FieldError[] {
  return values.every((value) => value === 'All') ? [] : [field.notSupported('dryRun', values, ['All'])];
}

/** A client that names no manager goes by its product: the printable start of its User-Agent. */
function managerOf(userAgent = ''): string {
  const [product = ''] = userAgent.split('/', 1);
  if (product.length <= MAX_MANAGER_BYTES && /^[ -~]*$/.test(product)) return product;
  const printable = Buffer.from(product, 'latin1')
    .toString()
    .replace(/[^\p{L}\p{M}\p{N}\p{P}\p{S} ]/gu, '');
  return printable.slice(0, new TextEncoder().encodeInto(printable, new Uint8Array(MAX_MANAGER_BYTES)).read);
}

export function readRequest({ state }: Exchange, { namespace, name }: Target): ReadRequest {
  return { namespace, name, user: state.user, warn: state.warn };
}

export function writeRequest(
  { state, req }: Exchange,
  { namespace, name }: Target,
  options: JsonObject & { dryRun?: string[] },
  applies = false,
): WriteRequest {
  const manager = state.info.query.get('fieldManager') || managerOf(req.headers['user-agent']);
  const dryRun = Boolean(options.dryRun?.length);
  const annotate = (key: string, value: string) => {
    state.annotations = { [key]: value, ...state.annotations };
  };
  return {
    namespace,
    name,
    dryRun,
    manager,
    applies,
    options,
    annotate,
    user: state.user,
    warn: state.warn,
    checkDeadline: () => checkDeadline(state),
  };
}

export function writeOptions(
  ctx: Exchange,
  target: Target,
  kind: 'CreateOptions' | 'UpdateOptions' | 'PatchOptions',
): WriteOptions {
  const { query } = ctx.state.info;
  const dryRun = query.getAll('dryRun');
  const asked = query.get('fieldValidation') ?? '';
  const fieldValidation = FIELD_VALIDATIONS.find((known) => known === asked);
  const errors = [
    ...validateFieldManager(query.get('fieldManager') ?? '', 'fieldManager'),
    ...dryRunErrors(dryRun),
  ];
  if (fieldValidation === undefined)
    errors.push(field.notSupported('fieldValidation', asked, FIELD_VALIDATIONS));
  const applies = kind === 'PatchOptions' && contentTypeOf(ctx) === APPLY_PATCH;
  const force = flag(query, 'force');
  if (applies && !query.get('fieldManager')) {
    errors.unshift(field.required('fieldManager', 'is required for apply patch'));
  }
  if (kind === 'PatchOptions' && !applies && force !== undefined) {
    errors.unshift(field.forbidden('force', 'may not be specified for non-apply patch'));
  }
  checkOptions(kind, errors);
  const sent = {
    dryRun,
    fieldManager: query.get('fieldManager') || undefined,
    fieldValidation: asked || undefined,
  };
  return {
    request: writeRequest(ctx, target, sent, applies),
    force: force ?? false,
    fieldValidation: fieldValidation || 'Warn',
  };
}
