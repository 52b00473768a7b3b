import type {
  MutatingAdmissionPolicy as Policy,
  MutatingAdmissionPolicyBinding as Binding,
} from '../../../generated/admissionregistration.k8s.io/v1/types.js';
import type { AdmissionRequest } from '../../../runtime/admission.js';
import { compileVariables } from '../../../runtime/cel/admission/compile.js';
import { compileMutation } from '../../../runtime/cel/admission/mutation.js';
import { Failure } from '../../../runtime/cel/errors.js';
import { forbidden, StatusError } from '../../../runtime/errors/status-error.js';
import { shapeOf, type Shape } from '../../../runtime/fields/shape.js';
import type { Kind } from '../../../runtime/kind.js';
import { deepCopy, deepEqual } from '../../../runtime/values/json.js';
import { cached } from '../../../runtime/values/lazy.js';
import { Evaluation } from '../expressions/evaluation.js';
import { compileMatchConditions, meetsConditions } from '../expressions/match-conditions.js';
import { matcherOf, type Matcher } from '../matching/matcher.js';
import { wireView } from '../matching/wire.js';
import type { AdmissionContext } from '../plugin.js';
import type { Bound } from '../policies/bound.js';
import { invocationsOf, type Invocation, type Obstacle } from '../policies/invocations.js';
import { adopt, kindAt, patch } from './mutation.js';
import { SecondPass } from './second-pass.js';

function compilePolicy({ spec }: Policy) {
  const params = spec?.paramKind !== undefined;
  const variables = compileVariables(spec?.variables, { params });
  const mutations = (spec?.mutations ?? []).map(({ patchType, applyConfiguration, jsonPatch }) => {
    const source = (applyConfiguration ?? jsonPatch)?.expression ?? '';
    return { patchType, expression: compileMutation(source, patchType, { params, variables }) };
  });
  return { variables, mutations, conditions: compileMatchConditions(spec?.matchConditions, { params }) };
}

type Compiled = ReturnType<typeof compilePolicy>;
type Call = Invocation<Policy, Binding>;

function keyOf({ policy, binding, params }: Call): string {
  return [
    policy.metadata.name,
    binding.metadata.name,
    params?.metadata.namespace,
    params?.metadata.name,
  ].join('/');
}

/** The first failure is the message, and each is a cause. */
function denial({ resource, name }: AdmissionRequest, failures: readonly Obstacle<Policy, Binding>[]) {
  const causes = failures.map(({ policy, binding, error }) => {
    const through = binding ? ` with binding '${binding.metadata.name}'` : '';
    return { message: `policy '${policy.metadata.name}'${through} denied request: ${error}` };
  });
  const { code, details } = forbidden(resource, name, '');
  return new StatusError('Invalid', causes[0]?.message ?? '', { ...details, causes }, { code });
}

export class Dispatcher {
  readonly #compiled = new WeakMap<Policy, Compiled>();
  readonly #shapes = new WeakMap<Kind, Shape>();

  constructor(private readonly context: AdmissionContext) {}

  /** Policies are matched against the object as it arrives. Match conditions see what earlier policies made of it. */
  async dispatch(bound: readonly Bound<Policy, Binding>[], request: AdmissionRequest): Promise<void> {
    const matcher = matcherOf(request, this.context.scheme);
    const calls = await invocationsOf(bound, request, matcher, this.context.scheme);
    if (calls.length === 0) return;
    const pass = SecondPass.of(request);
    const failures = calls.filter((call) => call.error !== undefined);
    for (const call of calls) {
      if (call.error !== undefined || pass.skips(keyOf(call))) continue;
      const errors = await this.#invoke(call, request, matcher, pass);
      if (call.policy.spec?.failurePolicy !== 'Ignore')
        failures.push(...errors.map((error) => ({ ...call, error })));
    }
    if (failures.length > 0) throw denial(request, failures);
    pass.end();
  }

  /** Gives the errors. A mutation that fails changes nothing, and the next one still runs. */
  async #invoke(
    call: Call,
    request: AdmissionRequest,
    matcher: Matcher,
    pass: SecondPass,
  ): Promise<string[]> {
    const { policy, target, params } = call;
    const { authorize, scheme } = this.context;
    const { conditions, variables, mutations } = cached(this.#compiled, policy, () => compilePolicy(policy));
    const common = { admission: request, authorize, params, variables };
    let view = await wireView(request, target);
    const verdict = await meetsConditions(conditions, { ...common, ...view });
    if (verdict !== true) return verdict ? [verdict.error] : [];

    const kind = await kindAt(scheme, request, target);
    const shape = cached(this.#shapes, kind, () => shapeOf(kind));
    const namespaceObject = await matcher.namespace();
    const before = deepCopy(request.object);
    const errors: string[] = [];
    for (const { patchType, expression } of mutations) {
      const { value, error } = await new Evaluation({ ...common, ...view, namespaceObject }).run(expression);
      const patched =
        error === undefined ? patch(patchType, value, view.object ?? {}, shape) : new Failure(error);
      if (patched instanceof Failure) errors.push(patched.message);
      else if (patched) {
        await adopt(request, kind, patched);
        view = await wireView(request, target);
      }
    }
    if (policy.spec?.reinvocationPolicy === 'IfNeeded') pass.offer(keyOf(call));
    if (!deepEqual(before, request.object)) pass.noteChange();
    return errors;
  }
}
