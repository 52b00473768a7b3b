apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: cronjobs.batch
spec:
  group: batch
  scope: Namespaced
  names: { kind: CronJob, plural: cronjobs, shortNames: [cj], categories: [all] }
  x-kindsmith-dialect: builtin
  x-kindsmith-generation: [spec]
  x-kindsmith-policies: { unconditionalUpdate: true }
  versions:
    - name: v1
      served: true
      storage: true
      subresources: { status: {} }
      additionalPrinterColumns:
        - { name: Schedule, type: string, jsonPath: .spec.schedule }
        - name: Timezone
          type: string
          description: The zone of the schedule.
          x-kindsmith-computed: true
        - { name: Suspend, type: boolean, description: Whether it is paused., x-kindsmith-computed: true }
        - name: Active
          type: integer
          description: How many Jobs are running.
          x-kindsmith-computed: true
        - name: Last Schedule
          type: string
          description: How long ago a Job was due.
          x-kindsmith-computed: true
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
          description: Makes Jobs on a schedule.
          required: [spec]
          properties:
            spec:
              x-kindsmith-protobuf: 2
              $ref: '#/definitions/CronJobSpec'
              x-kindsmith-zero: fill
              description: What is wanted.
            status:
              x-kindsmith-protobuf: 3
              $ref: '#/definitions/CronJobStatus'
              x-kindsmith-zero: fill
              description: What its controller last saw.
x-kindsmith-package: io.k8s.api.batch.v1
definitions:
  CronJobSpec:
    type: object
    required: [schedule, jobTemplate]
    properties:
      schedule:
        x-kindsmith-protobuf: 1
        type: string
        x-kindsmith-zero: fill
        description: Five cron fields, or a descriptor such as @daily.
      timeZone:
        x-kindsmith-protobuf: 8
        type: string
        x-kindsmith-zero: keep
        description: The IANA zone of the schedule; by default the controller's own.
      startingDeadlineSeconds:
        x-kindsmith-protobuf: 2
        type: integer
        format: int64
        x-kindsmith-zero: keep
        description: How late a Job may still be started.
        minimum: 0
      concurrencyPolicy:
        x-kindsmith-protobuf: 3
        type: string
        enum: [Allow, Forbid, Replace]
        description: What to do when a Job is due and the last one still runs.
        default: Allow
      suspend:
        x-kindsmith-protobuf: 4
        type: boolean
        x-kindsmith-zero: keep
        description: Whether to make no Jobs for now.
        default: false
      jobTemplate:
        x-kindsmith-protobuf: 5
        $ref: '#/definitions/JobTemplateSpec'
        x-kindsmith-zero: fill
        description: What each Job is made from.
      successfulJobsHistoryLimit:
        x-kindsmith-protobuf: 6
        type: integer
        format: int32
        x-kindsmith-zero: keep
        description: How many Jobs that succeeded are kept.
        minimum: 0
        default: 3
      failedJobsHistoryLimit:
        x-kindsmith-protobuf: 7
        type: integer
        format: int32
        x-kindsmith-zero: keep
        description: How many Jobs that failed are kept.
        minimum: 0
        default: 1
  JobTemplateSpec:
    type: object
    properties:
      metadata: { x-kindsmith-protobuf: 1, $ref: 'kindsmith#/definitions/ObjectMeta', x-kindsmith-zero: fill }
      spec: { x-kindsmith-protobuf: 2, $ref: 'job.yaml#/definitions/JobSpec', x-kindsmith-zero: fill }
  CronJobStatus:
    type: object
    properties:
      active:
        x-kindsmith-protobuf: 1
        type: array
        items: { $ref: '../core/references.yaml#/definitions/ObjectReference' }
        x-kubernetes-list-type: atomic
        description: The Jobs that are running.
      lastScheduleTime:
        x-kindsmith-protobuf: 4
        $ref: kindsmith#/definitions/Time
        x-kindsmith-zero: keep
        description: When a Job was last due and made.
      lastSuccessfulTime:
        x-kindsmith-protobuf: 5
        $ref: kindsmith#/definitions/Time
        x-kindsmith-zero: keep
        description: When a Job last succeeded.
