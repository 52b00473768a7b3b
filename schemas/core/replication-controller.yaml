apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: replicationcontrollers
spec:
  group: ''
  scope: Namespaced
  names: { kind: ReplicationController, plural: replicationcontrollers, shortNames: [rc], categories: [all] }
  x-kindsmith-dialect: builtin
  x-kindsmith-generation: [spec]
  x-kindsmith-policies: { unconditionalUpdate: true, orphanByDefault: true }
  versions:
    - name: v1
      served: true
      storage: true
      subresources:
        status: {}
        scale:
          specReplicasPath: .spec.replicas
          statusReplicasPath: .status.replicas
          labelSelectorPath: .spec.selector
      selectableFields:
        - { jsonPath: .status.replicas }
      additionalPrinterColumns:
        - { name: Desired, type: integer, jsonPath: .spec.replicas }
        - { name: Current, type: integer, description: How many Pods there are., x-kindsmith-computed: true }
        - { name: Ready, type: integer, description: How many are ready., x-kindsmith-computed: true }
        - { name: Age, type: date, jsonPath: .metadata.creationTimestamp }
        - name: Containers
          type: string
          description: Their names.
          x-kindsmith-computed: true
          priority: 1
        - name: Images
          type: string
          description: One for each container.
          x-kindsmith-computed: true
          priority: 1
        - name: Selector
          type: string
          description: Which Pods it owns.
          x-kindsmith-computed: true
          priority: 1
      schema:
        openAPIV3Schema:
          type: object
          description: Keeps a number of like Pods running. The forerunner of ReplicaSet.
          properties:
            spec:
              x-kindsmith-protobuf: 2
              $ref: '#/definitions/ReplicationControllerSpec'
              x-kindsmith-zero: fill
              description: What is wanted.
            status:
              x-kindsmith-protobuf: 3
              $ref: '#/definitions/ReplicationControllerStatus'
              x-kindsmith-zero: fill
              description: What its controller last saw.
x-kindsmith-package: io.k8s.api.core.v1
definitions:
  ReplicationControllerSpec:
    type: object
    properties:
      replicas:
        x-kindsmith-protobuf: 1
        type: integer
        format: int32
        default: 1
        x-kindsmith-zero: keep
        description: How many Pods there should be.
        minimum: 0
      minReadySeconds:
        x-kindsmith-protobuf: 4
        type: integer
        format: int32
        description: How long a Pod must be ready to count as available.
        minimum: 0
      selector:
        x-kindsmith-protobuf: 2
        type: object
        additionalProperties: { type: string }
        x-kubernetes-map-type: atomic
        description: The labels of the Pods that it owns; by default those of the template.
      template:
        x-kindsmith-protobuf: 3
        $ref: 'pod-spec.yaml#/definitions/PodTemplateSpec'
        description: What each Pod is made from.
  ReplicationControllerStatus:
    type: object
    required: [replicas]
    properties:
      replicas:
        x-kindsmith-protobuf: 1
        type: integer
        format: int32
        x-kindsmith-zero: fill
        description: How many Pods there are.
        minimum: 0
      fullyLabeledReplicas:
        x-kindsmith-protobuf: 2
        type: integer
        format: int32
        description: How many Pods have every label of the template.
        minimum: 0
      readyReplicas:
        x-kindsmith-protobuf: 4
        type: integer
        format: int32
        description: How many Pods are ready.
        minimum: 0
      availableReplicas:
        x-kindsmith-protobuf: 5
        type: integer
        format: int32
        description: How many Pods have been ready for minReadySeconds.
        minimum: 0
      observedGeneration:
        x-kindsmith-protobuf: 3
        type: integer
        format: int64
        description: The generation that the controller last acted on.
        minimum: 0
      conditions:
        x-kindsmith-protobuf: 6
        type: array
        items: { $ref: '#/definitions/ReplicationControllerCondition' }
        x-kubernetes-list-map-keys: [type]
        x-kubernetes-list-type: map
        x-kubernetes-patch-merge-key: type
        x-kubernetes-patch-strategy: merge
        description: What the controller has observed, by type.
        x-kindsmith-unchecked: true
  ReplicationControllerCondition:
    type: object
    required: [type, status]
    properties:
      type: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      status: { x-kindsmith-protobuf: 2, type: string, x-kindsmith-zero: fill }
      lastTransitionTime:
        x-kindsmith-protobuf: 3
        $ref: kindsmith#/definitions/Time
        x-kindsmith-zero: fill
      reason: { x-kindsmith-protobuf: 4, type: string }
      message: { x-kindsmith-protobuf: 5, type: string }
