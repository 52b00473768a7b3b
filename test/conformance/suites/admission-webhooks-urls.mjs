import { configMap, core } from '../lib/access.mjs';
import { allow, reviewed, webhooks } from '../lib/admission.mjs';

export default {
  "the path of a webhook's URL is cleaned": async (t) => {
    const namespace = await t.namespace();
    const called = [];
    const { url, caBundle } = await t.webhook(({ request }, http) => {
      called.push(http.url);
      return reviewed(request.uid, allow());
    });
    const paths = ['', '//doubled', '/b//c/', '/d/./e/../f', '/g%2Fh'];
    const hooks = paths.map((path, index) => [`at${index}`, { clientConfig: { url: url + path, caBundle } }]);
    await webhooks(t, 'Mutating', namespace, Object.fromEntries(hooks));
    await t.setup.post(core(namespace, 'configmaps'), configMap('a'));
    t.note('called', called);
  },
};
