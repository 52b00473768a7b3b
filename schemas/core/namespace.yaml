apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: namespaces
spec:
  group: ''
  scope: Cluster
  names: { kind: Namespace, plural: namespaces, shortNames: [ns] }
  x-kindsmith-dialect: builtin
  x-kindsmith-name-format: dns-label
  x-kindsmith-verbs: [create, delete, get, list, patch, update, watch]
  x-kindsmith-policies: { unconditionalUpdate: true, returnDeleted: true }
  versions:
    - name: v1
      served: true
      storage: true
      subresources: { status: {} }
      x-kindsmith-parts:
        - { name: finalize, fields: [spec.finalizers], verbs: [update] }
      selectableFields:
        - jsonPath: .status.phase
      additionalPrinterColumns:
        - { name: Status, type: string, jsonPath: .status.phase }
        - { name: Age, type: date, jsonPath: .metadata.creationTimestamp }
      schema:
        openAPIV3Schema:
          type: object
          description: A scope for names. Namespaced objects can be created only while their namespace is active.
          properties:
            spec: { x-kindsmith-protobuf: 2, $ref: '#/definitions/NamespaceSpec', x-kindsmith-zero: fill }
            status: { x-kindsmith-protobuf: 3, $ref: '#/definitions/NamespaceStatus', x-kindsmith-zero: fill }
x-kindsmith-package: io.k8s.api.core.v1
definitions:
  NamespaceSpec:
    type: object
    description: What must happen before the namespace can go.
    properties:
      finalizers:
        x-kindsmith-protobuf: 1
        type: array
        description: A deleted namespace stays until this list is empty. Only the finalize subresource changes it.
        items: { type: string }
        x-kubernetes-list-type: atomic
  NamespaceStatus:
    type: object
    description: Where the namespace is in its life.
    properties:
      phase:
        x-kindsmith-protobuf: 1
        type: string
        description: Terminating once the namespace has been deleted.
        enum: [Active, Terminating]
        default: Active
      conditions:
        x-kindsmith-protobuf: 2
        type: array
        description: What holds up the deletion of the namespace.
        items: { $ref: '#/definitions/NamespaceCondition' }
        x-kubernetes-list-type: map
        x-kubernetes-list-map-keys: [type]
        x-kubernetes-patch-strategy: merge
        x-kubernetes-patch-merge-key: type
  NamespaceCondition:
    type: object
    description: One aspect of the state of a namespace.
    required: [type, status]
    properties:
      type:
        {
          x-kindsmith-protobuf: 1,
          type: string,
          description: The aspect.,
          minLength: 0,
          x-kindsmith-zero: fill,
        }
      status:
        {
          x-kindsmith-protobuf: 2,
          type: string,
          description: 'True, False or Unknown.',
          minLength: 0,
          x-kindsmith-zero: fill,
        }
      lastTransitionTime:
        x-kindsmith-protobuf: 4
        $ref: kindsmith#/definitions/Time
        description: When the status last changed.
        x-kindsmith-zero: fill
      reason:
        { x-kindsmith-protobuf: 5, type: string, description: 'Why the status is what it is, in CamelCase.' }
      message: { x-kindsmith-protobuf: 6, type: string, description: 'The reason, for people.' }
