import type { KindModel, VersionModel } from './model.js';
import { resetFieldsOf } from './plan-strategy.js';

/** The part of a store's definition that is data. A view has a `host`. */
export function storeSettingsOf(model: KindModel, version: VersionModel, host?: KindModel) {
  const { selectableFields, computedFields, columns } = version;
  const resetFields = resetFieldsOf(version);
  const policies = Object.entries(model.policies).filter(([, on]) => on);
  return {
    plural: model.names.plural,
    storedIn: host && { group: host.group, plural: host.names.plural },
    namespaced: model.namespaced,
    nameFormat: model.nameFormat,
    policies: policies.length > 0 ? Object.fromEntries(policies) : undefined,
    ttl: (host ?? model).ttl,
    selectableFields: selectableFields.length > 0 ? selectableFields : undefined,
    computedFields,
    resetFields: resetFields.length > 0 ? resetFields : undefined,
    columns,
  };
}
