import type { Ingress } from '../../generated/networking.k8s.io/v1/types.js';
import type { AdmissionPlugin } from '../../runtime/admission.js';
import { defaultClass } from './default-class.js';
import { mirror } from '../stored/mirror.js';
import type { AdmissionContext } from './plugin.js';
import { created } from './written.js';

/** A new Ingress that names no class, by field or by the older annotation, gets the default. */
export default async function defaultIngressClass(context: AdmissionContext): Promise<AdmissionPlugin> {
  const classes = await mirror(context, { group: 'networking.k8s.io', plural: 'ingressclasses' });
  return {
    mutate(request) {
      const ingress = created<Ingress>(request);
      if (!ingress?.spec || ingress.metadata.annotations?.['kubernetes.io/ingress.class'] !== undefined)
        return;
      ingress.spec.ingressClassName ??= defaultClass(classes(), [
        'ingressclass.kubernetes.io/is-default-class',
      ]);
    },
  };
}
