apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: podtemplates
spec:
  group: ''
  scope: Namespaced
  names: { kind: PodTemplate, plural: podtemplates }
  x-kindsmith-dialect: builtin
  x-kindsmith-generation: [template]
  x-kindsmith-policies: { unconditionalUpdate: true, returnDeleted: true }
  versions:
    - name: v1
      served: true
      storage: true
      additionalPrinterColumns:
        - { name: Containers, type: string, x-kindsmith-computed: true }
        - { name: Images, type: string, x-kindsmith-computed: true }
        - { name: Pod Labels, type: string, x-kindsmith-computed: true }
      schema:
        openAPIV3Schema:
          type: object
          description: A pattern for Pods, stored on its own.
          properties:
            template:
              x-kindsmith-protobuf: 2
              $ref: pod-spec.yaml#/definitions/PodTemplateSpec
              x-kindsmith-zero: fill
