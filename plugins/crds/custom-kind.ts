import type { CustomResourceDefinition as Crd } from '../../generated/apiextensions.k8s.io/v1/types.js';
import { parseStoredJson } from '../../runtime/codecs/json.js';
import { summarize } from '../../runtime/errors/field.js';
import type { InstallableKind } from '../../runtime/model/install.js';
import { VERBS } from '../../runtime/model/model.js';
import { registrationFactsOf, STATUS_PART } from '../../runtime/model/registration.js';
import type { Backend } from '../../runtime/registry/rest.js';
import type { Store } from '../../runtime/registry/store.js';
import type { WebService } from '../../runtime/routing/web-service.js';
import type { GroupVersionRegistration } from '../../runtime/scheme.js';
import type { StoredRecord } from '../../runtime/storage/storage.js';
import { lazy } from '../../runtime/values/lazy.js';
import type { Webhooks } from '../webhooks/client.js';
import type { Names } from './names.js';

interface KindSource {
  readonly record: StoredRecord;
  /** The same CRD, without its schemas. */
  readonly crd: Crd;
  readonly accepted: Names;
  /** Changes whenever the spec or the accepted names do. */
  readonly digest: string;
  readonly backend: Backend;
  readonly webhooks: Webhooks;
}

/** One generation of a CRD. Its model is built when a request first needs it. */
export interface CustomKind {
  readonly digest: string;
  readonly registrations: readonly GroupVersionRegistration[];
  /** The store of the storage version, served or not. */
  store(): Promise<Store>;
}

async function build({ record, crd, accepted, webhooks }: KindSource): Promise<InstallableKind> {
  const [{ buildModel }, { installableKind }, { webhookConverter }] = await Promise.all([
    import('../../runtime/model/from-crd.js'),
    import('../../runtime/model/install.js'),
    import('./conversion.js'),
  ]);
  // Only the store of CRDs writes these bytes, and after the same checks.
  const document = parseStoredJson(record.value.toString()) as Crd;
  const { model, problems } = buildModel(document, {}, { hasPassed: () => true });
  if (!model) throw new Error(`${crd.metadata.name}: ${summarize(problems.map(({ error }) => error))}`);
  const { listKind = model.names.listKind } = accepted;
  const webhook = crd.spec.conversion?.webhook;

  return installableKind(
    { ...model, names: { ...model.names, listKind } },
    webhook?.clientConfig && webhookConverter(webhook, webhooks),
  );
}

export function customKind(source: KindSource): CustomKind {
  const { crd, accepted, digest, backend } = source;
  const { group, scope } = crd.spec;
  const versions = crd.spec.versions ?? [];
  const built = lazy(() => build(source));
  const { kind, plural, singular = '', listKind = '', shortNames = [], categories = [] } = accepted;
  const names = { kind, plural, singular, listKind, shortNames, categories };
  const outline = { names, namespaced: scope === 'Namespaced', verbs: VERBS };

  function register({ name, subresources: { status, scale } = {} }: (typeof versions)[number]) {
    const facts = registrationFactsOf(outline, {
      parts: status ? [STATUS_PART] : [],
      scale,
      actions: [],
      streams: [],
    });
    const load = async () => {
      const installable = await built();
      return { install: (ws: WebService) => installable.install(name, ws, backend) };
    };
    return { group, version: name, resources: [{ ...facts, digest, load }] };
  }

  return {
    digest,
    registrations: versions.filter(({ served }) => served).map(register),
    store: async () => (await built()).newStore(versions.find(({ storage }) => storage)?.name ?? '', backend),
  };
}
