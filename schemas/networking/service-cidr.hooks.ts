import { field, type Cells, type Context, type FieldError } from 'kindsmith/hooks';
import type { ServiceCIDR } from '../../generated/networking.k8s.io/v1/types.js';
import { checkCanonicalCidr, readCidr } from '../common/addresses.js';
import { checkEach, checkUnchanged } from '../common/checks.js';

const PATH = 'spec.cidrs';

function validateBlocks(cidrs: string[] | undefined): FieldError[] {
  if (!cidrs) return [field.required(PATH, 'at least one CIDR required')];
  if (cidrs.length > 2) return [field.invalid(PATH, cidrs, 'may only hold up to 2 values')];
  const errors = checkEach(PATH, cidrs, (cidr, at) => checkCanonicalCidr(at, cidr));
  const families = new Set(cidrs.map((cidr) => readCidr(cidr)?.ip.width));
  if (errors.length > 0 || families.size === cidrs.length) return errors;
  const why = 'may specify no more than one IP for each IP family, i.e 192.168.0.0/24 and 2001:db8::/64';
  return [field.invalid(PATH, cidrs, why)];
}

/** The one change allowed is to add a block of the other family. */
export function validate({ spec: { cidrs } = {} }: ServiceCIDR, { old }: Context<ServiceCIDR>): FieldError[] {
  const before = old?.spec?.cidrs;
  if (!before) return validateBlocks(cidrs);
  if (!cidrs || cidrs.length < before.length || cidrs.length > 2) return checkUnchanged(PATH, cidrs, before);
  const changed = checkEach(PATH, before, (cidr, at, index) => checkUnchanged(at, cidrs[index], cidr));
  return changed.length > 0 ? changed : validateBlocks(cidrs);
}

export function cells({ spec }: ServiceCIDR): Cells {
  return { CIDRs: spec?.cidrs?.join(',') };
}
