x-kindsmith-package: io.k8s.api.admissionregistration.v1
definitions:
  WebhookClientConfig:
    type: object
    properties:
      url:
        x-kindsmith-protobuf: 3
        type: string
        x-kindsmith-zero: keep
        description: An https URL. Give this or a service.
      service:
        x-kindsmith-protobuf: 1
        $ref: '#/definitions/ServiceReference'
        description: The Service to call.
      caBundle:
        x-kindsmith-protobuf: 2
        type: string
        format: byte
        description: The authorities to trust, in PEM. By default, the system's.
  ServiceReference:
    type: object
    required: [namespace, name]
    properties:
      namespace: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      name: { x-kindsmith-protobuf: 2, type: string, x-kindsmith-zero: fill }
      path: { x-kindsmith-protobuf: 3, type: string, x-kindsmith-zero: keep }
      port: { x-kindsmith-protobuf: 4, type: integer, format: int32, x-kindsmith-zero: keep, default: 443 }
