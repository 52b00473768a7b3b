apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: clusterroles.rbac.authorization.k8s.io
spec:
  group: rbac.authorization.k8s.io
  scope: Cluster
  names: { kind: ClusterRole, plural: clusterroles }
  x-kindsmith-dialect: builtin
  x-kindsmith-policies: { unconditionalUpdate: true, createOnUpdate: true }
  x-kindsmith-name-format: path-segment
  versions:
    - name: v1
      served: true
      storage: true
      additionalPrinterColumns:
        - { name: Created At, type: date, description: When it was made., x-kindsmith-computed: true }
      schema:
        openAPIV3Schema:
          type: object
          description: Permissions that can be granted in any namespace, or in all.
          properties:
            rules:
              x-kindsmith-protobuf: 2
              type: array
              description: What it allows.
              items: { $ref: 'policy-rule.yaml#/definitions/PolicyRule' }
              x-kubernetes-list-type: atomic
              x-kindsmith-zero: fill
              x-kindsmith-unchecked: true
            aggregationRule:
              x-kindsmith-protobuf: 3
              $ref: '#/definitions/AggregationRule'
              description: Selects the ClusterRoles from which a controller gathers the rules.
              x-kindsmith-unchecked: true
x-kindsmith-package: io.k8s.api.rbac.v1
definitions:
  AggregationRule:
    type: object
    properties:
      clusterRoleSelectors:
        x-kindsmith-protobuf: 1
        type: array
        items: { $ref: 'kindsmith#/definitions/LabelSelector' }
        x-kubernetes-list-type: atomic
