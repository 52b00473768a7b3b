import { dns1035Label, dnsLabel, dnsSubdomain, labelValue, qualifiedName } from '../../meta/names.js';
import { stringFormat } from '../../schema/formats.js';
import { getOwn } from '../../values/json.js';
import { forTypes, type Library } from '../environment.js';
import type { Meter } from '../meter.js';
import { Atom, List, NONE, Optional } from '../values.js';
import { urlFault } from './urls.js';

const TYPE = 'kubernetes.NamedFormat';

type FaultsOf = (text: string) => string[];

/** The start of a generated name may end in a dash. */
const prefix =
  (faultsOf: FaultsOf): FaultsOf =>
  (text) =>
    faultsOf(text.replace(/.-$/s, 'a'));
const schemaFormat =
  (name: string, fault: string): FaultsOf =>
  (text) =>
    stringFormat(name)?.(text) ? [] : [fault];

const FORMATS: Readonly<Record<string, FaultsOf>> = {
  dns1123Label: dnsLabel,
  dns1123Subdomain: dnsSubdomain,
  dns1035Label,
  dns1123LabelPrefix: prefix(dnsLabel),
  dns1123SubdomainPrefix: prefix(dnsSubdomain),
  dns1035LabelPrefix: prefix(dns1035Label),
  qualifiedName,
  labelValue,
  uri: (text) => [urlFault(text) ?? []].flat(),
  uuid: schemaFormat('uuid', 'does not match the UUID format'),
  byte: schemaFormat('byte', 'invalid base64'),
  date: schemaFormat('date', 'invalid date'),
  datetime: schemaFormat('datetime', 'invalid datetime'),
};

class NamedFormat extends Atom {
  constructor(readonly identity: string) {
    super();
  }
  get typeName() {
    return TYPE;
  }
}

export const namedFormats: Library = {
  ...forTypes(Object.keys(FORMATS), (name) => ({
    [`format.${name}(): ${TYPE}`]: () => new NamedFormat(name),
  })),
  [`format.named(string): optional_type(${TYPE})`]: (name: string) =>
    getOwn(FORMATS, name) ? new Optional(new NamedFormat(name)) : NONE,
  [`(${TYPE}).validate(string): optional_type(list(string))`]: (
    format: NamedFormat,
    text: string,
    meter: Meter,
  ) => {
    meter.charge(text.length);
    const faults = FORMATS[format.identity]?.(text) ?? [];
    return faults.length > 0 ? new Optional(List.of(faults)) : NONE;
  },
};
