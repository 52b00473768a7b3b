apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: cronjobs.batch
spec:
  group: batch
  scope: Namespaced
  names: { kind: CronJob, plural: cronjobs, shortNames: [cj], categories: [all] }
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
          required: [spec]
          properties:
            spec: { x-kindsmith-protobuf: 2, $ref: '#/definitions/CronJobSpec', x-kindsmith-zero: fill }
            status: { x-kindsmith-protobuf: 3, $ref: '#/definitions/CronJobStatus', x-kindsmith-zero: fill }
x-kindsmith-package: io.k8s.api.batch.v1
definitions:
  CronJobSpec:
    type: object
    required: [schedule, jobTemplate]
    properties:
      schedule: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      timeZone: { x-kindsmith-protobuf: 8, type: string, x-kindsmith-zero: keep }
      startingDeadlineSeconds:
        x-kindsmith-protobuf: 2
        type: integer
        format: int64
        x-kindsmith-zero: keep
      concurrencyPolicy: { x-kindsmith-protobuf: 3, type: string, enum: [Allow, Forbid, Replace] }
      suspend: { x-kindsmith-protobuf: 4, type: boolean, x-kindsmith-zero: keep }
      jobTemplate: { x-kindsmith-protobuf: 5, $ref: '#/definitions/JobTemplateSpec', x-kindsmith-zero: fill }
      successfulJobsHistoryLimit:
        x-kindsmith-protobuf: 6
        type: integer
        format: int32
        x-kindsmith-zero: keep
      failedJobsHistoryLimit:
        x-kindsmith-protobuf: 7
        type: integer
        format: int32
        x-kindsmith-zero: keep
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
      lastScheduleTime:
        x-kindsmith-protobuf: 4
        $ref: kindsmith#/definitions/Time
        x-kindsmith-zero: keep
      lastSuccessfulTime:
        x-kindsmith-protobuf: 5
        $ref: kindsmith#/definitions/Time
        x-kindsmith-zero: keep
