apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: jobs.batch
spec:
  group: batch
  scope: Namespaced
  names: { kind: Job, plural: jobs, categories: [all] }
  x-kindsmith-dialect: builtin
  x-kindsmith-policies: { unconditionalUpdate: true }
  versions:
    - name: v1
      served: true
      storage: true
      subresources: { status: {} }
      schema:
        openAPIV3Schema:
          type: object
          properties:
            spec: { x-kindsmith-protobuf: 2, $ref: '#/definitions/JobSpec', x-kindsmith-zero: fill }
            status: { x-kindsmith-protobuf: 3, $ref: '#/definitions/JobStatus', x-kindsmith-zero: fill }
x-kindsmith-package: io.k8s.api.batch.v1
definitions:
  JobSpec:
    type: object
    required: [template]
    properties:
      parallelism: { x-kindsmith-protobuf: 1, type: integer, format: int32, x-kindsmith-zero: keep }
      completions: { x-kindsmith-protobuf: 2, type: integer, format: int32, x-kindsmith-zero: keep }
      activeDeadlineSeconds: { x-kindsmith-protobuf: 3, type: integer, format: int64, x-kindsmith-zero: keep }
      podFailurePolicy: { x-kindsmith-protobuf: 11, $ref: '#/definitions/PodFailurePolicy' }
      successPolicy: { x-kindsmith-protobuf: 16, $ref: '#/definitions/SuccessPolicy' }
      backoffLimit: { x-kindsmith-protobuf: 7, type: integer, format: int32, x-kindsmith-zero: keep }
      backoffLimitPerIndex: { x-kindsmith-protobuf: 12, type: integer, format: int32, x-kindsmith-zero: keep }
      maxFailedIndexes: { x-kindsmith-protobuf: 13, type: integer, format: int32, x-kindsmith-zero: keep }
      selector: { x-kindsmith-protobuf: 4, $ref: 'kindsmith#/definitions/LabelSelector' }
      manualSelector: { x-kindsmith-protobuf: 5, type: boolean, x-kindsmith-zero: keep }
      template:
        x-kindsmith-protobuf: 6
        $ref: ../core/pod-spec.yaml#/definitions/PodTemplateSpec
        x-kindsmith-zero: fill
      ttlSecondsAfterFinished:
        x-kindsmith-protobuf: 8
        type: integer
        format: int32
        x-kindsmith-zero: keep
      completionMode:
        x-kindsmith-protobuf: 9
        type: string
        enum: [Indexed, NonIndexed]
        x-kindsmith-zero: keep
      suspend: { x-kindsmith-protobuf: 10, type: boolean, x-kindsmith-zero: keep }
      podReplacementPolicy:
        x-kindsmith-protobuf: 14
        type: string
        enum: [Failed, TerminatingOrFailed]
        x-kindsmith-zero: keep
      managedBy: { x-kindsmith-protobuf: 15, type: string, x-kindsmith-zero: keep }
  PodFailurePolicy:
    type: object
    required: [rules]
    properties:
      rules:
        x-kindsmith-protobuf: 1
        type: array
        items: { $ref: '#/definitions/PodFailurePolicyRule' }
        x-kubernetes-list-type: atomic
        x-kindsmith-zero: fill
  PodFailurePolicyRule:
    type: object
    required: [action]
    properties:
      action:
        x-kindsmith-protobuf: 1
        type: string
        enum: [Count, FailIndex, FailJob, Ignore]
        x-kindsmith-zero: fill
      onExitCodes: { x-kindsmith-protobuf: 2, $ref: '#/definitions/PodFailurePolicyOnExitCodesRequirement' }
      onPodConditions:
        x-kindsmith-protobuf: 3
        type: array
        items: { $ref: '#/definitions/PodFailurePolicyOnPodConditionsPattern' }
        x-kubernetes-list-type: atomic
  PodFailurePolicyOnExitCodesRequirement:
    type: object
    required: [operator, values]
    properties:
      containerName: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: keep }
      operator: { x-kindsmith-protobuf: 2, type: string, enum: [In, NotIn], x-kindsmith-zero: fill }
      values:
        x-kindsmith-protobuf: 3
        type: array
        items: { type: integer, format: int32 }
        x-kubernetes-list-type: set
        x-kindsmith-zero: fill
  PodFailurePolicyOnPodConditionsPattern:
    type: object
    required: [type]
    properties:
      type: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      status: { x-kindsmith-protobuf: 2, type: string, x-kindsmith-zero: fill }
  SuccessPolicy:
    type: object
    required: [rules]
    properties:
      rules:
        x-kindsmith-protobuf: 1
        type: array
        items: { $ref: '#/definitions/SuccessPolicyRule' }
        x-kubernetes-list-type: atomic
        x-kindsmith-zero: fill
  SuccessPolicyRule:
    type: object
    properties:
      succeededIndexes: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: keep }
      succeededCount: { x-kindsmith-protobuf: 2, type: integer, format: int32, x-kindsmith-zero: keep }
  JobStatus:
    type: object
    properties:
      conditions:
        x-kindsmith-protobuf: 1
        type: array
        items: { $ref: '#/definitions/JobCondition' }
        x-kubernetes-list-type: atomic
        x-kubernetes-patch-merge-key: type
        x-kubernetes-patch-strategy: merge
      startTime: { x-kindsmith-protobuf: 2, $ref: 'kindsmith#/definitions/Time', x-kindsmith-zero: keep }
      completionTime: { x-kindsmith-protobuf: 3, $ref: 'kindsmith#/definitions/Time', x-kindsmith-zero: keep }
      active: { x-kindsmith-protobuf: 4, type: integer, format: int32 }
      succeeded: { x-kindsmith-protobuf: 5, type: integer, format: int32 }
      failed: { x-kindsmith-protobuf: 6, type: integer, format: int32 }
      terminating: { x-kindsmith-protobuf: 11, type: integer, format: int32, x-kindsmith-zero: keep }
      completedIndexes: { x-kindsmith-protobuf: 7, type: string }
      failedIndexes: { x-kindsmith-protobuf: 10, type: string, x-kindsmith-zero: keep }
      uncountedTerminatedPods: { x-kindsmith-protobuf: 8, $ref: '#/definitions/UncountedTerminatedPods' }
      ready: { x-kindsmith-protobuf: 9, type: integer, format: int32, x-kindsmith-zero: keep }
  JobCondition:
    type: object
    required: [type, status]
    properties:
      type: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      status: { x-kindsmith-protobuf: 2, type: string, x-kindsmith-zero: fill }
      lastProbeTime: { x-kindsmith-protobuf: 3, $ref: 'kindsmith#/definitions/Time', x-kindsmith-zero: fill }
      lastTransitionTime:
        x-kindsmith-protobuf: 4
        $ref: kindsmith#/definitions/Time
        x-kindsmith-zero: fill
      reason: { x-kindsmith-protobuf: 5, type: string }
      message: { x-kindsmith-protobuf: 6, type: string }
  UncountedTerminatedPods:
    type: object
    properties:
      succeeded:
        x-kindsmith-protobuf: 1
        type: array
        items: { type: string }
        x-kubernetes-list-type: set
      failed: { x-kindsmith-protobuf: 2, type: array, items: { type: string }, x-kubernetes-list-type: set }
