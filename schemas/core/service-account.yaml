apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: serviceaccounts
spec:
  group: ''
  scope: Namespaced
  names: { kind: ServiceAccount, plural: serviceaccounts, shortNames: [sa] }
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
            secrets:
              x-kindsmith-protobuf: 2
              type: array
              items: { $ref: 'references.yaml#/definitions/ObjectReference' }
              x-kubernetes-list-map-keys: [name]
              x-kubernetes-list-type: map
              x-kubernetes-patch-merge-key: name
              x-kubernetes-patch-strategy: merge
            imagePullSecrets:
              x-kindsmith-protobuf: 3
              type: array
              items: { $ref: 'references.yaml#/definitions/LocalObjectReference' }
              x-kubernetes-list-type: atomic
            automountServiceAccountToken: { x-kindsmith-protobuf: 4, type: boolean, x-kindsmith-zero: keep }
