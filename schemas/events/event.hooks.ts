import {
  field,
  type Cells,
  type CellsContext,
  type Context,
  type Conversion,
  type FieldError,
  type UpdateContext,
} from 'kindsmith/hooks';
import type { Event as CoreEvent } from '../../generated/core/v1/types.js';
import type { Event } from '../../generated/events.k8s.io/v1/types.js';
import { dnsSubdomain } from '../../runtime/meta/names.js';
import { deepEqual } from '../../runtime/values/json.js';
import { checkText, checkUnchanged } from '../common/checks.js';
import { eventCells, validateEvent } from '../core/event-rules.js';

const RETIRED = ['firstTimestamp', 'lastTimestamp', 'count', 'source'] as const;
const IMMUTABLE = [
  'involvedObject',
  'reason',
  'message',
  'source',
  'firstTimestamp',
  'lastTimestamp',
  'count',
  'type',
  'eventTime',
  'action',
  'related',
] as const;

/** Errors name most fields as the core group does. */
const withCoreNames = (event: Event): CoreEvent => ({
  ...event,
  apiVersion: 'v1',
  involvedObject: event.regarding ?? {},
  message: event.note,
  reportingComponent: event.reportingController,
  source: event.deprecatedSource,
  firstTimestamp: event.deprecatedFirstTimestamp,
  lastTimestamp: event.deprecatedLastTimestamp,
  count: event.deprecatedCount,
});

const v1: Conversion<Event, CoreEvent> = {
  toStored(event, result) {
    Object.assign(result, withCoreNames(event));
  },
  fromStored(event, result) {
    result.regarding = event.involvedObject;
    result.note = event.message;
    result.reportingController = event.reportingComponent;
    result.deprecatedSource = event.source;
    result.deprecatedFirstTimestamp = event.firstTimestamp;
    result.deprecatedLastTimestamp = event.lastTimestamp;
    result.deprecatedCount = event.count;
  },
};

export const convert = { v1 };

function validateSeries({ series }: Event): FieldError[] {
  if (!series) return [];
  return [
    ...(series.count < 2 ? [field.invalid('series.count', '', 'should be at least 2')] : []),
    ...(series.lastObservedTime ? [] : [field.required('series.lastObservedTime')]),
  ];
}

/** An Event that was made through the core group need not pass these, and can still be updated here. */
function validateNew(event: Event, core: CoreEvent): FieldError[] {
  const { type = '' } = event;
  return [
    ...checkText('metadata.name', event.metadata.name, dnsSubdomain),
    ...validateSeries(event),
    ...(event.eventTime ? [] : [field.required('eventTime')]),
    ...(type === 'Normal' || type === 'Warning'
      ? []
      : [field.invalid('type', '', `has invalid value: ${type}`)]),
    ...RETIRED.filter((name) => core[name] && !deepEqual(core[name], {})).map((name) =>
      field.invalid(name, '', 'needs to be unset'),
    ),
  ];
}

export function validate(event: Event, { old }: Context<Event>): FieldError[] {
  const core = withCoreNames(event);
  return [...validateEvent(core, 'reportingController'), ...(old ? [] : validateNew(event, core))];
}

export function validateUpdate(event: Event, { old }: UpdateContext<Event>): FieldError[] {
  const [after, before] = [withCoreNames(event), withCoreNames(old)];
  return [
    ...(deepEqual(event.series, old.series) ? [] : validateSeries(event)),
    ...IMMUTABLE.flatMap((name) => checkUnchanged(name, after[name], before[name])),
    ...checkUnchanged('reportingController', event.reportingController, old.reportingController),
    ...checkUnchanged('reportingInstance', event.reportingInstance, old.reportingInstance),
  ];
}

export function cells(event: Event, context: CellsContext): Cells {
  return eventCells(withCoreNames(event), context);
}
