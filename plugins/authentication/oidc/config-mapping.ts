// The rules and mappings of one issuer in an AuthenticationConfiguration.
import { domainPrefixedPath } from '../../../runtime/meta/names.js';
import { groupsClaim, requiredClaim, textClaim, usernameClaim, type ClaimMapping } from './claims.js';
import type { ConfigNode } from './config-node.js';
import { claimRule, textExpression, textsExpression, userRule } from './expressions.js';

type Choice<Other extends string> = ConfigNode<'claim' | 'expression' | Other>;

const PREFIXED = ['claim', 'expression', 'prefix'] as const;
const RESERVED_KEY = /^([^/]*\.)?(k8s|kubernetes)\.io\//;

/** Reads a field that is given by a claim or by an expression. Nothing if it has neither. */
function either<T, Other extends string>(
  node: Choice<Other>,
  ofClaim: (claim: string) => T,
  ofExpression: (source: string) => T,
): T | undefined {
  const claim = node.text('claim');
  if (!node.text('expression')) return claim ? ofClaim(claim) : undefined;
  if (claim) node.refuse('claim', "claim and expression can't both be set");
  return node.parsed('expression', ofExpression);
}

function prefixOf(node: Choice<'prefix'>): string {
  if (node.text('claim') && !node.has('prefix'))
    node.refuse(
      'prefix',
      'is required when claim is set. It can be set to an empty string to disable prefixing',
    );
  if (!node.text('claim') && node.has('prefix')) node.refuse('prefix', 'can be set only with claim');
  return node.text('prefix');
}

function claimRuleOf(node: Choice<'requiredValue' | 'message'>) {
  const [value, message] = [node.text('requiredValue'), node.text('message')];
  if (message && node.text('claim')) node.refuse('message', "can't be set when claim is set");
  if (value && node.text('expression')) node.refuse('requiredValue', "can't be set when expression is set");
  const rule = either(
    node,
    (claim) => requiredClaim(claim, value),
    (source) => claimRule(source, message),
  );
  return rule ?? node.refuse('claim', 'claim or expression is required');
}

function extraOf(node: ConfigNode<'key' | 'valueExpression'>) {
  const key = node.required('key');
  const [complaint] = domainPrefixedPath(key);
  if (complaint) node.refuse('key', complaint);
  if (RESERVED_KEY.test(key))
    node.refuse('key', 'k8s.io, kubernetes.io and their subdomains are reserved for Kubernetes use');
  return [key, node.parsed('valueExpression', (source) => textsExpression(source, 'extra'))] as const;
}

/** An address that nobody has verified would let one user pass for another. */
function checkEmail(username: Choice<'prefix'>, others: readonly string[]): void {
  const source = username.text('expression');
  const readsEmail = /\bclaims\s*\.\??\s*email\b/.test(source);
  if (!readsEmail || [source, ...others].some((each) => /\bclaims\s*\.\??\s*email_verified\b/.test(each)))
    return;
  username.refuse(
    'expression',
    'with claims.email, claims.email_verified must be used here, in an extra or in a claim validation rule',
  );
}

export function mappingOf(
  jwt: ConfigNode<'issuer' | 'claimValidationRules' | 'claimMappings' | 'userValidationRules'>,
): ClaimMapping {
  const claimRules = jwt.children('claimValidationRules', [
    'claim',
    'requiredValue',
    'expression',
    'message',
  ]);
  const userRules = jwt.children('userValidationRules', ['expression', 'message']);
  const mappings = jwt.child('claimMappings', ['username', 'groups', 'uid', 'extra']);
  const [username, groups] = [mappings.child('username', PREFIXED), mappings.child('groups', PREFIXED)];
  const [usernamePrefix, groupsPrefix] = [prefixOf(username), prefixOf(groups)];
  const extra = mappings.children('extra', ['key', 'valueExpression']);

  jwt.distinct(
    'claimValidationRules',
    claimRules.map((rule) => rule.text('claim') || rule.text('expression')),
  );
  jwt.distinct(
    'userValidationRules',
    userRules.map((rule) => rule.text('expression')),
  );
  mappings.distinct(
    'extra',
    extra.map((each) => each.text('key')),
  );
  checkEmail(username, [
    ...claimRules.map((rule) => rule.text('expression')),
    ...extra.map((each) => each.text('valueExpression')),
  ]);

  return {
    claimRules: claimRules.map(claimRuleOf),
    username:
      either(
        username,
        (claim) => usernameClaim(claim, usernamePrefix),
        (source) => textExpression(source, 'username'),
      ) ?? mappings.refuse('username', 'claim or expression is required'),
    groups: either(
      groups,
      (claim) => groupsClaim(claim, groupsPrefix),
      (source) => textsExpression(source, 'group'),
    ),
    groupsClaim: groups.text('claim'),
    uid: either(
      mappings.child('uid', ['claim', 'expression']),
      (claim) => textClaim(claim, 'uid claim'),
      (source) => textExpression(source, 'uid'),
    ),
    extra: new Map(extra.map(extraOf)),
    userRules: userRules.map((rule) => {
      const message = rule.text('message');
      return rule.parsed('expression', (source) => userRule(source, message));
    }),
  };
}
