// Which steps a kind's writes go through, as data.
import type { Strategy } from '../registry/strategy.js';
import { partHooks } from './hook-names.js';
import type { KindModel, Part, VersionModel } from './model.js';
import { planDeclared } from './plan-declared.js';

/** A step of the runtime's, or with `args` a maker of one; `{ kind: true }` stands for the compiled kind. */
export interface RuntimeStep {
  readonly name: string;
  readonly args?: readonly (string | { readonly kind: true })[];
}

export type PlannedStep = RuntimeStep | { readonly hook: string };

export type StrategyPlan = { readonly [Stage in keyof Strategy]?: readonly PlannedStep[] };

const KIND = { kind: true } as const;

type Candidate = PlannedStep | false | undefined;

/** Leaves out the steps that do not apply, the hooks that are not written, and then the empty stages. */
function settle(stages: { [Stage in keyof Strategy]?: Candidate[] }, hooks: readonly string[]): StrategyPlan {
  const applies = (step: Candidate) => step && (!('hook' in step) || hooks.includes(step.hook));
  const settled = Object.entries(stages).map(([stage, steps]) => [stage, steps.filter(applies)] as const);
  return Object.fromEntries(settled.filter(([, steps]) => steps.length > 0));
}

/** Requests are in canonical form once they are decoded. What a hook writes must be too, before it is checked. */
function prepareHook(hook: string, hooks: readonly string[], forms: readonly RuntimeStep[]): Candidate[] {
  return [{ hook }, hooks.includes(hook) && forms.length > 0 && { name: 'canonicalWithin', args: [KIND] }];
}

function generationStep({ generation, generationFields: args }: KindModel): Candidate {
  return generation && (args ? { name: 'advanceGenerationFor', args } : { name: 'advanceGeneration' });
}

export function planStrategy(
  model: KindModel,
  version: VersionModel,
  hooks: readonly string[],
): StrategyPlan {
  const { parts, scale } = version;
  const custom = model.dialect === 'custom';
  const owned = parts.flatMap(({ fields, shared }) => (shared ? [] : fields));
  const created = planDeclared(model, version, { but: resetFieldsOf(version) });
  const updated = planDeclared(model, version, { but: owned });
  const advanceGeneration = generationStep(model);
  const checks = [
    { name: 'conformsTo', args: [KIND] },
    custom && scale && { name: 'scalable', args: [scale.specReplicasPath, scale.statusReplicasPath] },
    { hook: 'validate' },
  ];
  return settle(
    {
      prepareForCreate: [
        owned.includes('status') && { name: 'resetStatus' },
        model.generation && { name: 'startGeneration' },
        ...prepareHook('prepareForCreate', hooks, created.canonical),
        ...created.conditions,
      ],
      prepareForUpdate: [
        owned.length > 0 && { name: 'keep', args: owned },
        ...prepareHook('prepareForUpdate', hooks, updated.canonical),
        ...updated.conditions,
        advanceGeneration,
      ],
      validate: checks,
      validateUpdate: [...checks, ...updated.immutable, { hook: 'validateUpdate' }],
      warnings: [custom && { name: 'warnOfPlainFinalizers' }, { hook: 'warnings' }],
      // A change that the canonical form undoes is no change.
      canonicalize: [
        { hook: 'canonicalize' },
        ...created.canonical,
        hooks.includes('canonicalize') && advanceGeneration,
      ],
      prepareForDelete: [{ hook: 'prepareForDelete' }],
      gracePeriod: [{ hook: 'gracePeriod' }],
      holdsDeletion: [{ hook: 'holdsDeletion' }],
    },
    hooks,
  );
}

/** What a writer of the object itself never comes to own. Other parts' fields can be set by a create. */
export function resetFieldsOf({ parts }: VersionModel): string[] {
  return parts.flatMap(({ fields }) => fields).filter((field) => field === 'status');
}

/** Kubernetes' own kinds let a subresource write metadata too. */
export function writtenFieldsOf({ dialect }: KindModel, { fields }: Part): readonly string[] {
  return dialect === 'custom' ? fields : [...fields, 'metadata'];
}

export function planPartStrategy(
  model: KindModel,
  version: VersionModel,
  part: Part,
  hooks: readonly string[],
): StrategyPlan {
  const custom = model.dialect === 'custom';
  const { scale } = version;
  const declared = planDeclared(model, version, { only: part.fields });
  const isStatus = part.name === 'status';
  const { prepare, validate } = partHooks(part);
  return settle(
    {
      prepareForUpdate: [
        { name: 'keepAllBut', args: writtenFieldsOf(model, part) },
        ...prepareHook(prepare, hooks, declared.canonical),
        ...declared.conditions,
        !isStatus && generationStep(model),
      ],
      validateUpdate: [
        { name: custom && isStatus ? 'statusConformsTo' : 'conformsTo', args: [KIND] },
        custom && isStatus && scale && { name: 'scalable', args: [scale.statusReplicasPath] },
        ...declared.immutable,
        { hook: validate },
      ],
      canonicalize: declared.canonical,
    },
    hooks,
  );
}
