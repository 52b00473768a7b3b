apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: flowschemas.flowcontrol.apiserver.k8s.io
spec:
  group: flowcontrol.apiserver.k8s.io
  scope: Cluster
  names: { kind: FlowSchema, plural: flowschemas }
  x-kindsmith-dialect: builtin
  x-kindsmith-policies: { unconditionalUpdate: true }
  x-kindsmith-generation: [spec]
  versions:
    - name: v1
      served: true
      storage: true
      subresources: { status: {} }
      additionalPrinterColumns:
        - { name: PriorityLevel, type: string, x-kindsmith-computed: true }
        - { name: MatchingPrecedence, type: string, x-kindsmith-computed: true }
        - { name: DistinguisherMethod, type: string, x-kindsmith-computed: true }
        - { name: Age, type: date, jsonPath: .metadata.creationTimestamp }
        - { name: MissingPL, type: string, x-kindsmith-computed: true }
      schema:
        openAPIV3Schema:
          type: object
          description: Sends the requests that it matches to a priority level, and tells their flows apart.
          properties:
            spec:
              x-kindsmith-protobuf: 2
              $ref: '#/definitions/FlowSchemaSpec'
              description: What is asked for.
              x-kindsmith-zero: fill
              x-kindsmith-unchecked: true
            status:
              x-kindsmith-protobuf: 3
              $ref: '#/definitions/FlowSchemaStatus'
              description: What the server has found.
              x-kindsmith-zero: fill
              x-kindsmith-unchecked: true
x-kindsmith-package: io.k8s.api.flowcontrol.v1
definitions:
  FlowSchemaSpec:
    type: object
    required: [priorityLevelConfiguration]
    properties:
      priorityLevelConfiguration:
        x-kindsmith-protobuf: 1
        $ref: '#/definitions/PriorityLevelConfigurationReference'
        x-kindsmith-zero: fill
        description: The level. While it does not exist, the schema matches nothing.
      matchingPrecedence:
        x-kindsmith-protobuf: 2
        type: integer
        format: int32
        default: 1000
        description: Of the schemas that match, the lowest wins. At most 10000.
      distinguisherMethod:
        x-kindsmith-protobuf: 3
        $ref: '#/definitions/FlowDistinguisherMethod'
        description: Without it, all of the requests are one flow.
      rules:
        x-kindsmith-protobuf: 4
        type: array
        items: { $ref: '#/definitions/PolicyRulesWithSubjects' }
        x-kubernetes-list-type: atomic
        description: A request must match one of these.
  PriorityLevelConfigurationReference:
    type: object
    required: [name]
    properties:
      name:
        x-kindsmith-protobuf: 1
        type: string
        x-kindsmith-zero: fill
  FlowDistinguisherMethod:
    type: object
    required: [type]
    properties:
      type:
        x-kindsmith-protobuf: 1
        type: string
        x-kindsmith-zero: fill
        description: ByUser or ByNamespace.
  PolicyRulesWithSubjects:
    type: object
    required: [subjects]
    properties:
      subjects:
        x-kindsmith-protobuf: 1
        type: array
        items: { $ref: '#/definitions/Subject' }
        x-kubernetes-list-type: atomic
        x-kindsmith-zero: fill
        description: The caller must be one of these.
      resourceRules:
        x-kindsmith-protobuf: 2
        type: array
        items: { $ref: '#/definitions/ResourcePolicyRule' }
        x-kubernetes-list-type: atomic
        description: A request for a resource must match one of these.
      nonResourceRules:
        x-kindsmith-protobuf: 3
        type: array
        items: { $ref: '#/definitions/NonResourcePolicyRule' }
        x-kubernetes-list-type: atomic
        description: Any other request must match one of these.
  Subject:
    type: object
    required: [kind]
    properties:
      kind:
        x-kindsmith-protobuf: 1
        type: string
        x-kindsmith-zero: fill
        description: User, Group or ServiceAccount, which says which other field is set.
      user:
        x-kindsmith-protobuf: 2
        $ref: '#/definitions/UserSubject'
      group:
        x-kindsmith-protobuf: 3
        $ref: '#/definitions/GroupSubject'
      serviceAccount:
        x-kindsmith-protobuf: 4
        $ref: '#/definitions/ServiceAccountSubject'
  UserSubject:
    type: object
    required: [name]
    properties:
      name:
        x-kindsmith-protobuf: 1
        type: string
        x-kindsmith-zero: fill
        description: A name, or * for all.
  GroupSubject:
    type: object
    required: [name]
    properties:
      name:
        x-kindsmith-protobuf: 1
        type: string
        x-kindsmith-zero: fill
        description: A name, or * for all.
  ServiceAccountSubject:
    type: object
    required: [namespace, name]
    properties:
      namespace:
        x-kindsmith-protobuf: 1
        type: string
        x-kindsmith-zero: fill
      name:
        x-kindsmith-protobuf: 2
        type: string
        x-kindsmith-zero: fill
        description: A name, or * for all in the namespace.
  ResourcePolicyRule:
    type: object
    required: [verbs, apiGroups, resources]
    properties:
      verbs:
        x-kindsmith-protobuf: 1
        type: array
        items: { type: string }
        x-kubernetes-list-type: set
        x-kindsmith-zero: fill
        description: Verbs, or * alone.
      apiGroups:
        x-kindsmith-protobuf: 2
        type: array
        items: { type: string }
        x-kubernetes-list-type: set
        x-kindsmith-zero: fill
        description: Groups, or * alone.
      resources:
        x-kindsmith-protobuf: 3
        type: array
        items: { type: string }
        x-kubernetes-list-type: set
        x-kindsmith-zero: fill
        description: Plurals such as pods or pods/status, or * alone.
      clusterScope:
        x-kindsmith-protobuf: 4
        type: boolean
        description: Whether requests that name no namespace match.
      namespaces:
        x-kindsmith-protobuf: 5
        type: array
        items: { type: string }
        x-kubernetes-list-type: set
        x-kindsmith-zero: fill
        description: Namespaces, or * alone.
  NonResourcePolicyRule:
    type: object
    required: [verbs, nonResourceURLs]
    properties:
      verbs:
        x-kindsmith-protobuf: 1
        type: array
        items: { type: string }
        x-kubernetes-list-type: set
        x-kindsmith-zero: fill
        description: Verbs, or * alone.
      nonResourceURLs:
        x-kindsmith-protobuf: 6
        type: array
        items: { type: string }
        x-kubernetes-list-type: set
        x-kindsmith-zero: fill
        description: Paths, which may end in /*, or * alone.
  FlowSchemaStatus:
    type: object
    properties:
      conditions:
        x-kindsmith-protobuf: 1
        type: array
        items: { $ref: '#/definitions/FlowSchemaCondition' }
        x-kubernetes-list-type: map
        x-kubernetes-list-map-keys: [type]
        x-kubernetes-patch-strategy: merge
        x-kubernetes-patch-merge-key: type
  FlowSchemaCondition:
    type: object
    properties:
      type: { x-kindsmith-protobuf: 1, type: string }
      status: { x-kindsmith-protobuf: 2, type: string }
      lastTransitionTime:
        x-kindsmith-protobuf: 3
        $ref: kindsmith#/definitions/Time
        x-kindsmith-zero: fill
      reason: { x-kindsmith-protobuf: 4, type: string }
      message: { x-kindsmith-protobuf: 5, type: string }
