apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: mutatingwebhookconfigurations.admissionregistration.k8s.io
spec:
  group: admissionregistration.k8s.io
  scope: Cluster
  names:
    kind: MutatingWebhookConfiguration
    plural: mutatingwebhookconfigurations
    categories: [api-extensions]
  x-kindsmith-dialect: builtin
  x-kindsmith-generation: true
  versions:
    - name: v1
      served: true
      storage: true
      additionalPrinterColumns:
        - name: Webhooks
          type: integer
          description: How many webhooks it lists.
          x-kindsmith-computed: true
        - { name: Age, type: date, jsonPath: .metadata.creationTimestamp }
      schema:
        openAPIV3Schema:
          type: object
          properties:
            webhooks:
              x-kindsmith-protobuf: 2
              type: array
              items: { $ref: '#/definitions/MutatingWebhook' }
              x-kubernetes-list-map-keys: [name]
              x-kubernetes-list-type: map
              x-kubernetes-patch-merge-key: name
              x-kubernetes-patch-strategy: merge
              description: The webhooks, and what each one sees.
              x-kindsmith-unchecked: true
          description: Webhooks that may change or refuse a write.
x-kindsmith-package: io.k8s.api.admissionregistration.v1
definitions:
  MutatingWebhook:
    type: object
    required: [name, clientConfig, sideEffects, admissionReviewVersions]
    properties:
      name:
        x-kindsmith-protobuf: 1
        type: string
        x-kindsmith-zero: fill
        description: A domain name of at least three segments.
      clientConfig:
        x-kindsmith-protobuf: 2
        $ref: client-config.yaml#/definitions/WebhookClientConfig
        x-kindsmith-zero: fill
        description: Where to call it.
      rules:
        x-kindsmith-protobuf: 3
        type: array
        items: { $ref: 'matching.yaml#/definitions/RuleWithOperations' }
        x-kubernetes-list-type: atomic
        description: A request must match one of these.
      failurePolicy:
        x-kindsmith-protobuf: 4
        type: string
        enum: [Fail, Ignore]
        x-kindsmith-zero: keep
        default: Fail
        description: Whether a failed call refuses the request.
      matchPolicy:
        x-kindsmith-protobuf: 9
        type: string
        enum: [Equivalent, Exact]
        x-kindsmith-zero: keep
        default: Equivalent
        description: With Equivalent, a rule also covers the other versions of its resources.
      namespaceSelector:
        x-kindsmith-protobuf: 5
        $ref: kindsmith#/definitions/LabelSelector
        default: {}
        description: Selects by the labels of the namespace.
      objectSelector:
        x-kindsmith-protobuf: 11
        $ref: kindsmith#/definitions/LabelSelector
        default: {}
        description: Selects by the labels of the old or the new object.
      sideEffects:
        x-kindsmith-protobuf: 6
        type: string
        enum: [None, NoneOnDryRun, Some, Unknown]
        x-kindsmith-zero: keep
        description: Whether a call changes anything else.
      timeoutSeconds:
        x-kindsmith-protobuf: 7
        type: integer
        format: int32
        x-kindsmith-zero: keep
        default: 10
        description: From 1 to 30.
      admissionReviewVersions:
        x-kindsmith-protobuf: 8
        type: array
        items: { type: string }
        x-kubernetes-list-type: atomic
        x-kindsmith-zero: fill
        description: The versions of AdmissionReview that it reads, the preferred one first.
      reinvocationPolicy:
        x-kindsmith-protobuf: 10
        type: string
        enum: [IfNeeded, Never]
        x-kindsmith-zero: keep
        default: Never
        description: With IfNeeded, it is called once more if the object changes after it.
      matchConditions:
        x-kindsmith-protobuf: 12
        type: array
        items: { $ref: 'matching.yaml#/definitions/MatchCondition' }
        x-kubernetes-list-map-keys: [name]
        x-kubernetes-list-type: map
        x-kubernetes-patch-merge-key: name
        x-kubernetes-patch-strategy: merge
        description: All must hold for it to be called.
