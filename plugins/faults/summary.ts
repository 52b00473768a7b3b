import type { User } from '../../runtime/access.js';
import { attributesOf } from '../../runtime/http/attributes.js';
import type { RequestInfo } from '../../runtime/http/request-info.js';

/** A request as faults match it and the log shows it. What it lacks is empty. */
export interface RequestSummary {
  readonly verb: string;
  readonly group: string;
  readonly resource: string;
  readonly subresource: string;
  readonly namespace: string;
  readonly name: string;
  readonly user: string;
}

const NOBODY: User = { name: '', groups: [] };

export function summaryOf(info: RequestInfo, user: User = NOBODY): RequestSummary {
  const { verb, target } = info;
  return {
    verb,
    group: target?.group ?? '',
    resource: target?.plural ?? '',
    subresource: target?.subresource ?? '',
    namespace: target?.namespace ?? '',
    // As for authorization, a list or a watch that selects one name has that name.
    name: attributesOf(user, info).resource?.name ?? '',
    user: user.name,
  };
}
