import type { AtRest } from '../../plugins/backup/paths.js';
import type { TestMode } from '../../plugins/faults/test-mode.js';
import type { SigningKey } from '../../plugins/service-accounts/keys.js';
import type { AuditFilters, TestFilters } from '../../runtime/api-server.js';
import type { Verbosity } from '../../runtime/logger.js';
import type { Metrics } from '../../runtime/metrics/metrics.js';
import type { Scheme } from '../../runtime/scheme.js';
import type { Storage } from '../../runtime/storage/storage.js';
import type { ClientAuthorities } from '../access/client-authorities.js';
import type { ProxyClient } from '../credentials/pem.js';
import type { ServerConfig } from '../options.js';
import type { AdmissionChoices } from './admission.js';

/** The options, and all that a start has opened for them. */
export interface Ingredients extends ServerConfig, Pick<AdmissionChoices, 'admissionConfigs'> {
  readonly storage: Storage;
  readonly atRest: AtRest;
  readonly adminToken: string;
  readonly proxyClient: () => Promise<ProxyClient>;
  readonly signingKey: () => Promise<SigningKey>;
  readonly audit?: AuditFilters;
  readonly testMode?: TestMode;
  readonly testFilters?: (scheme: Scheme) => TestFilters;
  readonly version: string;
  /** These three last through reloads. */
  readonly clientAuthorities?: ClientAuthorities;
  readonly metrics?: Metrics;
  readonly verbosity?: Verbosity;
  /** The port that it listens on, once it does. By default, `securePort`. */
  readonly port?: () => number;
}
