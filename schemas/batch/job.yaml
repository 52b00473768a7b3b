apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: jobs.batch
spec:
  group: batch
  scope: Namespaced
  names: { kind: Job, plural: jobs, categories: [all] }
  x-kindsmith-dialect: builtin
  x-kindsmith-generation: [spec]
  x-kindsmith-policies: { unconditionalUpdate: true, orphanByDefault: true }
  versions:
    - name: v1
      served: true
      storage: true
      subresources: { status: {} }
      selectableFields:
        - { jsonPath: .status.successful, x-kindsmith-computed: true }
      additionalPrinterColumns:
        - { name: Status, type: string, description: How far it has come., x-kindsmith-computed: true }
        - name: Completions
          type: string
          description: Successes out of those needed.
          x-kindsmith-computed: true
        - { name: Duration, type: string, description: How long it has run., x-kindsmith-computed: true }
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
          description: Runs Pods until enough of them have succeeded.
          properties:
            spec:
              x-kindsmith-protobuf: 2
              $ref: '#/definitions/JobSpec'
              x-kindsmith-zero: fill
              description: What is wanted.
            status:
              x-kindsmith-protobuf: 3
              $ref: '#/definitions/JobStatus'
              x-kindsmith-zero: fill
              description: What its controller last saw.
x-kindsmith-package: io.k8s.api.batch.v1
definitions:
  JobSpec:
    type: object
    required: [template]
    properties:
      parallelism:
        x-kindsmith-protobuf: 1
        type: integer
        format: int32
        x-kindsmith-zero: keep
        description: How many Pods may run at once; by default 1.
        minimum: 0
      completions:
        x-kindsmith-protobuf: 2
        type: integer
        format: int32
        x-kindsmith-zero: keep
        description: How many Pods must succeed. If only parallelism is set, the first success ends the Job.
        minimum: 0
      activeDeadlineSeconds:
        x-kindsmith-protobuf: 3
        type: integer
        format: int64
        x-kindsmith-zero: keep
        description: How long the Job may run before it fails.
        minimum: 0
      podFailurePolicy:
        x-kindsmith-protobuf: 11
        $ref: '#/definitions/PodFailurePolicy'
        description: What the failure of a Pod means, by exit code or condition.
        x-kindsmith-unchecked: true
      successPolicy:
        x-kindsmith-protobuf: 16
        $ref: '#/definitions/SuccessPolicy'
        description: When an indexed Job succeeds before all its indexes have.
        x-kindsmith-unchecked: true
      backoffLimit:
        x-kindsmith-protobuf: 7
        type: integer
        format: int32
        x-kindsmith-zero: keep
        description: How many retries the Job gets; by default 6, unless there is a limit per index.
        minimum: 0
      backoffLimitPerIndex:
        x-kindsmith-protobuf: 12
        type: integer
        format: int32
        x-kindsmith-zero: keep
        description: How many retries each index gets.
        minimum: 0
      maxFailedIndexes:
        x-kindsmith-protobuf: 13
        type: integer
        format: int32
        x-kindsmith-zero: keep
        description: How many indexes may fail before the Job is stopped.
        minimum: 0
      selector:
        x-kindsmith-protobuf: 4
        $ref: 'kindsmith#/definitions/LabelSelector'
        description: The labels of its Pods. The server makes it unless manualSelector is set.
        x-kindsmith-unchecked: true
      manualSelector:
        x-kindsmith-protobuf: 5
        type: boolean
        x-kindsmith-zero: keep
        description: Whether the client gives the selector.
      template:
        x-kindsmith-protobuf: 6
        $ref: ../core/pod-spec.yaml#/definitions/PodTemplateSpec
        x-kindsmith-zero: fill
        description: What each Pod is made from. Its restartPolicy is Never or OnFailure.
      ttlSecondsAfterFinished:
        x-kindsmith-protobuf: 8
        type: integer
        format: int32
        x-kindsmith-zero: keep
        description: How long a finished Job is kept.
        minimum: 0
      completionMode:
        x-kindsmith-protobuf: 9
        type: string
        enum: [Indexed, NonIndexed]
        x-kindsmith-zero: keep
        description: Whether each Pod has an index of its own to complete; by default not.
        x-kindsmith-unchecked: true
      suspend:
        x-kindsmith-protobuf: 10
        type: boolean
        x-kindsmith-zero: keep
        description: Whether to run no Pods for now.
      podReplacementPolicy:
        x-kindsmith-protobuf: 14
        type: string
        enum: [Failed, TerminatingOrFailed]
        x-kindsmith-zero: keep
        description: Whether a Pod is replaced as it starts to terminate, or once it has failed.
        x-kindsmith-unchecked: true
      managedBy:
        x-kindsmith-protobuf: 15
        type: string
        x-kindsmith-zero: keep
        description: The controller that runs the Job, such as example.com/queue.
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
      status:
        x-kindsmith-protobuf: 2
        type: string
        x-kindsmith-zero: fill
        description: The status that the condition must have.
        default: 'True'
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
        description: What the controller has observed, by type.
        x-kindsmith-unchecked: true
      startTime:
        x-kindsmith-protobuf: 2
        $ref: 'kindsmith#/definitions/Time'
        x-kindsmith-zero: keep
        description: When the Job was last started or resumed.
      completionTime:
        x-kindsmith-protobuf: 3
        $ref: 'kindsmith#/definitions/Time'
        x-kindsmith-zero: keep
        description: When the Job succeeded.
      active:
        x-kindsmith-protobuf: 4
        type: integer
        format: int32
        description: How many Pods are pending or running.
        minimum: 0
      succeeded:
        x-kindsmith-protobuf: 5
        type: integer
        format: int32
        description: How many Pods have succeeded.
        minimum: 0
      failed:
        x-kindsmith-protobuf: 6
        type: integer
        format: int32
        description: How many Pods have failed.
        minimum: 0
      terminating:
        x-kindsmith-protobuf: 11
        type: integer
        format: int32
        x-kindsmith-zero: keep
        description: How many Pods are being deleted.
        minimum: 0
      completedIndexes:
        x-kindsmith-protobuf: 7
        type: string
        description: The indexes that have succeeded, as in 1,3-5.
      failedIndexes:
        x-kindsmith-protobuf: 10
        type: string
        x-kindsmith-zero: keep
        description: The indexes that have failed for good.
      uncountedTerminatedPods:
        x-kindsmith-protobuf: 8
        $ref: '#/definitions/UncountedTerminatedPods'
        description: The UIDs of finished Pods that the counts do not yet include.
        x-kindsmith-unchecked: true
      ready:
        x-kindsmith-protobuf: 9
        type: integer
        format: int32
        x-kindsmith-zero: keep
        description: How many Pods are ready.
        minimum: 0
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
