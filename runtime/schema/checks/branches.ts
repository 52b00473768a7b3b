import type { Json } from '../../values/json.js';
import type { Check, CompiledCheck, Compiler, Inspection, Trial } from '../inspection.js';
import type { Schema } from '../schema.js';

function complain(inspection: Inspection, complaint: string): void {
  inspection.report((at, say) => say.branches(at, complaint));
}

/** Where no branch holds, reports the faults of the first that has most to do with the value. */
function explain(branches: CompiledCheck[], trials: Trial[], value: Json, inspection: Inspection): void {
  const relevances = trials.map(({ relevance }) => relevance);
  const most = Math.max(...relevances);
  if (inspection.isTrial) inspection.relevance += most;
  else branches[relevances.indexOf(most)]?.run(value, inspection);
}

export function checkAnyOf({ anyOf }: Schema, { compile }: Compiler): Check | undefined {
  if (!anyOf?.length) return undefined;
  const branches = anyOf.map((branch) => compile(branch));
  return (value, inspection) => {
    const trials: Trial[] = [];
    for (const branch of branches) {
      const trial = inspection.trial(branch, value);
      if (trial.valid) return;
      trials.push(trial);
    }
    complain(inspection, 'must validate at least one schema (anyOf)');
    explain(branches, trials, value, inspection);
  };
}

export function checkOneOf({ oneOf }: Schema, { compile }: Compiler): Check | undefined {
  if (!oneOf?.length) return undefined;
  const branches = oneOf.map((branch) => compile(branch));
  return (value, inspection) => {
    const trials = branches.map((branch) => inspection.trial(branch, value));
    const count = trials.filter(({ valid }) => valid).length;
    if (count === 1) return;
    const found = count === 0 ? 'none valid' : `${count} valid alternatives`;
    complain(inspection, `must validate one and only one schema (oneOf). Found ${found}`);
    if (count === 0) explain(branches, trials, value, inspection);
  };
}

export function checkAllOf({ allOf }: Schema, { compile }: Compiler): Check | undefined {
  if (!allOf?.length) return undefined;
  const branches = allOf.map((branch) => compile(branch));
  return (value, inspection) => {
    const failed = branches.filter((branch) => !inspection.trial(branch, value).valid);
    if (failed.length === 0) return;
    if (!inspection.isTrial) for (const branch of failed) branch.run(value, inspection);
    const none = failed.length === branches.length ? '. None validated' : '';
    complain(inspection, `must validate all the schemas (allOf)${none}`);
  };
}

export function checkNot({ not }: Schema, { compile }: Compiler): Check | undefined {
  if (!not) return undefined;
  const branch = compile(not);
  return (value, inspection) => {
    if (inspection.trial(branch, value).valid) complain(inspection, 'must not validate the schema (not)');
  };
}
