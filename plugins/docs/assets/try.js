const choice = document.querySelector('#api');
choice.value = new URLSearchParams(location.search).get('api') ?? '';
if (!choice.value) choice.selectedIndex = 0;
choice.addEventListener('change', () => location.assign(`?api=${choice.value}`));

const dark = matchMedia('(prefers-color-scheme: dark)');
const followScheme = () => document.documentElement.classList.toggle('dark-mode', dark.matches);
dark.addEventListener('change', followScheme);
followScheme();

const load = async (path) => (await fetch(path)).json();

/** The document of a group version, by kind, with requests that are ready to send. */
async function loadSpec(api) {
  const root = api.includes('/') ? 'apis' : 'api';
  const [spec, known] = await Promise.all([
    load(`openapi/v3/${root}/${api}.json`),
    load(`operations/${api}.json`),
  ]);
  for (const { parameters, ...operations } of Object.values(spec.paths)) {
    for (const parameter of parameters)
      parameter.schema.example = parameter.name === 'namespace' ? 'default' : 'example';
    for (const operation of Object.values(operations)) {
      const { kind, body = {} } = known[operation.operationId];
      operation.tags = [kind];
      for (const [type, media] of Object.entries(operation.requestBody?.content ?? {}))
        media.example = type === 'application/json-patch+json' ? [] : body;
    }
  }
  return spec;
}

/** Swagger UI would read descriptions as Markdown and HTML. */
const plainText = ({ React }) => ({
  wrapComponents: {
    Markdown:
      () =>
      ({ source }) =>
        React.createElement('p', { className: 'plain' }, source),
  },
});

const session = localStorage.getItem('session');
if (session === null) location.replace('sign-in');
else {
  window.SwaggerUIBundle({
    domNode: document.querySelector('#swagger'),
    spec: await loadSpec(choice.value),
    plugins: [plainText],
    validatorUrl: null,
    deepLinking: true,
    defaultModelsExpandDepth: -1,
    requestInterceptor(request) {
      if (new URL(request.url, location.href).origin === location.origin)
        request.headers.Authorization = `Bearer ${session}`;
      return request;
    },
  });
}
