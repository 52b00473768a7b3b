import * as values from '../values.js';

/** Who a caller is. */
export const authenticationFlags = {
  // Authentication
  anonymousAuth: {
    description: 'take a request without credentials as system:anonymous; on unless turned off',
    ...values.onOrOff,
  },
  clientCaFile: {
    placeholder: 'file',
    description: 'PEM authorities whose client certificates name users',
    ...values.path,
  },
  tokenAuthFile: {
    placeholder: 'file',
    description: 'bearer tokens, as CSV lines of token, name, uid and groups',
    ...values.path,
  },
  enableBootstrapTokenAuth: {
    description: 'accept the bootstrap tokens that Secrets in kube-system hold',
    default: 'false',
    ...values.onOrOff,
  },
  authenticationTokenWebhookConfigFile: {
    placeholder: 'file',
    description: 'a kubeconfig for the server that is asked about unknown tokens',
    ...values.path,
  },
  authenticationTokenWebhookCacheTtl: {
    placeholder: 'duration',
    description: "how long the token webhook's answers are remembered",
    default: '2m',
    ...values.duration,
  },
  authenticationTokenWebhookVersion: {
    placeholder: 'version',
    description: 'the version of TokenReview that the token webhook speaks',
    default: 'v1beta1',
    ...values.oneOf('v1', 'v1beta1'),
  },
  requestheaderClientCaFile: {
    placeholder: 'file',
    description: 'PEM authorities whose client certificates may name users in headers',
    ...values.path,
  },
  requestheaderAllowedNames: {
    placeholder: 'name,...',
    description: 'the common names that a front proxy may have; without any, all',
    ...values.list,
  },
  requestheaderUsernameHeaders: {
    placeholder: 'header,...',
    description: "where a front proxy puts the user's name, such as X-Remote-User",
    ...values.list,
  },
  requestheaderUidHeaders: {
    placeholder: 'header,...',
    description: "where a front proxy puts the user's uid, such as X-Remote-Uid",
    ...values.list,
  },
  requestheaderGroupHeaders: {
    placeholder: 'header,...',
    description: "where a front proxy puts the user's groups, such as X-Remote-Group",
    ...values.list,
  },
  requestheaderExtraHeadersPrefix: {
    placeholder: 'prefix,...',
    description: "how a front proxy's headers of extra facts begin, such as X-Remote-Extra-",
    ...values.list,
  },

  // OpenID Connect
  authenticationConfig: {
    placeholder: 'file',
    description:
      'an AuthenticationConfiguration with issuers of tokens, and the paths that need no credentials',
    ...values.path,
  },
  oidcIssuerUrl: {
    placeholder: 'url',
    description: 'the HTTPS address of an OpenID Connect issuer whose ID tokens are accepted',
    ...values.text,
  },
  oidcClientId: {
    placeholder: 'id',
    description: 'the audience that an ID token must have',
    ...values.text,
  },
  oidcCaFile: {
    placeholder: 'file',
    description: "PEM authorities to trust for the issuer, in place of the system's",
    ...values.path,
  },
  oidcUsernameClaim: {
    placeholder: 'claim',
    description: "the claim that holds the user's name, if not sub",
    ...values.text,
  },
  oidcUsernamePrefix: {
    placeholder: 'text',
    description: 'goes before each name, in place of the issuer and #, which email does without; - is none',
    ...values.text,
  },
  oidcGroupsClaim: {
    placeholder: 'claim',
    description: "the claim that holds the user's group or groups",
    ...values.text,
  },
  oidcGroupsPrefix: {
    placeholder: 'text',
    description: 'goes before each group',
    ...values.text,
  },
  oidcRequiredClaim: {
    placeholder: 'claim=value',
    description: 'a claim that an ID token must have, with this value; may be repeated',
    repeatable: true,
    expected: 'a claim and its value, such as hd=example.com',
    parse: (text) => {
      const [, claim, value = ''] = /^([^=]+)=(.*)$/s.exec(text) ?? [];
      return claim ? { claim: claim.trim(), value: value.trim() } : undefined;
    },
  },
  oidcSigningAlgs: {
    placeholder: 'name,...',
    description: 'the algorithms that may sign an ID token, if not RS256 alone',
    ...values.list,
  },

  // Service accounts
  serviceAccountIssuer: {
    placeholder: 'url',
    description: 'the issuer that new tokens name; repeat it to accept the tokens of further issuers',
    default: 'https://kubernetes.default.svc',
    repeatable: true,
    expected: 'a name or a URL',
    parse: (text) => (text.includes(':') && !URL.canParse(text) ? undefined : text || undefined),
  },
  serviceAccountSigningKeyFile: {
    placeholder: 'file',
    description: "a PEM private key, RSA or ECDSA, that signs tokens in place of the server's own",
    ...values.path,
  },
  serviceAccountKeyFile: {
    placeholder: 'file',
    description: 'PEM keys whose tokens are accepted beside those of the signing key; may be repeated',
    repeatable: true,
    ...values.path,
  },
  serviceAccountJwksUri: {
    placeholder: 'url',
    description: 'where issuer discovery says that the keys are, if not at this server',
    expected: 'an https URL',
    parse: (text) => (URL.canParse(text) && /^https:/i.test(text) ? text : undefined),
  },
  serviceAccountLookup: {
    description: 'accept a Secret-based token only while its Secret and its account exist',
    default: 'true',
    ...values.onOrOff,
  },
  serviceAccountMaxTokenExpiration: {
    placeholder: 'duration',
    description: 'the longest that a requested token lasts; 0 sets no limit',
    default: '0',
    ...values.tokenLifetime,
  },
  serviceAccountExtendTokenExpiration: {
    description: 'let the tokens that are mounted into pods last a year, for clients that never reload them',
    default: 'true',
    ...values.onOrOff,
  },
  apiAudiences: {
    placeholder: 'name,...',
    description: 'a token must be meant for one of these to be good here; by default, the issuers',
    repeatable: true,
    ...values.list,
  },
} as const satisfies Record<string, values.Flag<unknown>>;
