apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: ipaddresses.networking.k8s.io
spec:
  group: networking.k8s.io
  scope: Cluster
  names: { kind: IPAddress, plural: ipaddresses, shortNames: [ip] }
  x-kindsmith-dialect: builtin
  x-kindsmith-policies: { unconditionalUpdate: true }
  versions:
    - name: v1
      served: true
      storage: true
      schema:
        openAPIV3Schema:
          type: object
          required: [spec]
          properties:
            spec: { x-kindsmith-protobuf: 2, $ref: '#/definitions/IPAddressSpec', x-kindsmith-zero: fill }
x-kindsmith-package: io.k8s.api.networking.v1
definitions:
  IPAddressSpec:
    type: object
    required: [parentRef]
    properties:
      parentRef: { x-kindsmith-protobuf: 1, $ref: '#/definitions/ParentReference' }
  ParentReference:
    type: object
    required: [resource, name]
    properties:
      group: { x-kindsmith-protobuf: 1, type: string }
      resource: { x-kindsmith-protobuf: 2, type: string }
      namespace: { x-kindsmith-protobuf: 3, type: string }
      name: { x-kindsmith-protobuf: 4, type: string }
