apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: serviceaccounts
spec:
  group: ''
  scope: Namespaced
  names: { kind: ServiceAccount, plural: serviceaccounts, shortNames: [sa] }
  x-kindsmith-dialect: builtin
  x-kindsmith-policies: { unconditionalUpdate: true, returnDeleted: true }
  versions:
    - name: v1
      served: true
      storage: true
      x-kindsmith-actions:
        - name: token
          description: Issues a token that stands for the account.
          apiVersion: authentication.k8s.io/v1
          kind: TokenRequest
          request: { $ref: ../authentication/token-request.yaml#/definitions/TokenRequest }
          response: { $ref: ../authentication/token-request.yaml#/definitions/TokenRequest }
      schema:
        openAPIV3Schema:
          type: object
          description: An identity for the processes in Pods.
          properties:
            secrets:
              x-kindsmith-protobuf: 2
              type: array
              description: Secrets of this namespace that belong to the account. Only their names are kept.
              items: { $ref: 'references.yaml#/definitions/ObjectReference' }
              x-kubernetes-list-map-keys: [name]
              x-kubernetes-list-type: map
              x-kubernetes-patch-merge-key: name
              x-kubernetes-patch-strategy: merge
              x-kindsmith-unchecked: true
            imagePullSecrets:
              x-kindsmith-protobuf: 3
              type: array
              description: Secrets with which its Pods pull images.
              items: { $ref: 'references.yaml#/definitions/LocalObjectReference' }
              x-kubernetes-list-type: atomic
            automountServiceAccountToken:
              x-kindsmith-protobuf: 4
              type: boolean
              description: Whether its Pods get a token, unless they say otherwise.
              x-kindsmith-zero: keep
