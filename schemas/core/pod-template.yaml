apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: podtemplates
spec:
  group: ''
  scope: Namespaced
  names: { kind: PodTemplate, plural: podtemplates }
  x-kindsmith-dialect: builtin
  x-kindsmith-policies: { unconditionalUpdate: true }
  versions:
    - name: v1
      served: true
      storage: true
      schema:
        openAPIV3Schema:
          type: object
          properties:
            template:
              x-kindsmith-protobuf: 2
              $ref: pod-spec.yaml#/definitions/PodTemplateSpec
              x-kindsmith-zero: fill
