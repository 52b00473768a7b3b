// What Events have in common in both of their groups.
import { field, type Cells, type CellsContext, type FieldError } from 'kindsmith/hooks';
import type { Event } from '../../generated/core/v1/types.js';
import { qualifiedName } from '../../runtime/meta/names.js';
import { ageOf } from '../common/cells.js';
import { checkText } from '../common/checks.js';

const MAX_WORD_BYTES = 128;
const MAX_MESSAGE_BYTES = 1024;

/** An Event with an `eventTime` may be about an object of any namespace. */
function isMisplaced({ metadata, involvedObject: { namespace }, eventTime }: Event): boolean {
  if (namespace) return !eventTime && namespace !== metadata.namespace;
  return metadata.namespace !== 'default' && !(eventTime && metadata.namespace === 'kube-system');
}

function checkSize(path: string, text = '', most: number): FieldError[] {
  return Buffer.byteLength(text) > most
    ? [field.invalid(path, '', `can have at most ${most} characters`)]
    : [];
}

/** `reporter` is what the group calls `reportingComponent`. Other paths are the core group's in both. */
export function validateEvent(event: Event, reporter: string): FieldError[] {
  const { involvedObject, reportingComponent = '' } = event;
  const errors = isMisplaced(event)
    ? [
        field.invalid(
          'involvedObject.namespace',
          involvedObject.namespace ?? '',
          'does not match event.namespace',
        ),
      ]
    : [];
  if (!event.eventTime) return errors;
  return [
    ...errors,
    ...(reportingComponent ? [] : [field.required(reporter)]),
    ...checkText(reporter, reportingComponent, qualifiedName),
    ...(['reportingInstance', 'action', 'reason'] as const).flatMap((name) =>
      event[name] ? checkSize(name, event[name], MAX_WORD_BYTES) : [field.required(name)],
    ),
    ...checkSize('message', event.message, MAX_MESSAGE_BYTES),
  ];
}

export const componentOf = ({ source, reportingComponent = '' }: Event): string =>
  source?.component ?? reportingComponent;

export function eventCells(event: Event, context: CellsContext): Cells {
  const { kind = '', name, fieldPath = '' } = event.involvedObject;
  const { series } = event;
  const first = event.firstTimestamp ?? event.eventTime;
  const instance = event.source?.host ?? event.reportingInstance;
  return {
    'Last Seen': ageOf(series ? series.lastObservedTime : (event.lastTimestamp ?? first), context),
    Type: event.type ?? '',
    Reason: event.reason ?? '',
    Object: kind.toLowerCase() + (name ? `/${name}` : ''),
    Subobject: fieldPath,
    Source: componentOf(event) + (instance ? `, ${instance}` : ''),
    Message: event.message?.trim() ?? '',
    'First Seen': ageOf(first, context),
    Count: series ? (series.count ?? 0) : (event.count ?? 1),
  };
}
