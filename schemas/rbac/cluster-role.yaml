apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: clusterroles.rbac.authorization.k8s.io
spec:
  group: rbac.authorization.k8s.io
  scope: Cluster
  names: { kind: ClusterRole, plural: clusterroles }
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
            rules:
              x-kindsmith-protobuf: 2
              type: array
              items: { $ref: 'policy-rule.yaml#/definitions/PolicyRule' }
              x-kubernetes-list-type: atomic
              x-kindsmith-zero: fill
            aggregationRule: { x-kindsmith-protobuf: 3, $ref: '#/definitions/AggregationRule' }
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
