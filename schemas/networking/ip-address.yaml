apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: ipaddresses.networking.k8s.io
spec:
  group: networking.k8s.io
  scope: Cluster
  names: { kind: IPAddress, plural: ipaddresses, shortNames: [ip] }
  x-kindsmith-dialect: builtin
  x-kindsmith-name-format: path-segment
  x-kindsmith-policies: { unconditionalUpdate: true }
  versions:
    - name: v1
      served: true
      storage: true
      additionalPrinterColumns:
        - { name: ParentRef, type: string, x-kindsmith-computed: true }
      schema:
        openAPIV3Schema:
          type: object
          description: Records that an address, which is its name, is in use.
          required: [spec]
          properties:
            spec:
              x-kindsmith-protobuf: 2
              $ref: '#/definitions/IPAddressSpec'
              x-kindsmith-zero: fill
              x-kindsmith-unchecked: true
x-kindsmith-package: io.k8s.api.networking.v1
definitions:
  IPAddressSpec:
    type: object
    description: What the address is used for.
    required: [parentRef]
    properties:
      parentRef:
        x-kindsmith-protobuf: 1
        $ref: '#/definitions/ParentReference'
        description: The object that has the address. It cannot change.
  ParentReference:
    type: object
    required: [resource, name]
    properties:
      group: { x-kindsmith-protobuf: 1, type: string }
      resource: { x-kindsmith-protobuf: 2, type: string }
      namespace: { x-kindsmith-protobuf: 3, type: string }
      name: { x-kindsmith-protobuf: 4, type: string }
