apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: apiservices.apiregistration.k8s.io
spec:
  group: apiregistration.k8s.io
  scope: Cluster
  names: { kind: APIService, plural: apiservices, categories: [api-extensions] }
  x-kindsmith-dialect: builtin
  x-kindsmith-name-format: path-segment
  versions:
    - name: v1
      served: true
      storage: true
      subresources: { status: {} }
      additionalPrinterColumns:
        - { name: Service, type: string, description: Who answers., x-kindsmith-computed: true }
        - {
            name: Available,
            type: string,
            description: Whether it can be reached.,
            x-kindsmith-computed: true,
          }
        - { name: Age, type: date, jsonPath: .metadata.creationTimestamp }
      schema:
        openAPIV3Schema:
          type: object
          description: Says who serves a group version. Its name is VERSION.GROUP.
          properties:
            spec:
              x-kindsmith-protobuf: 2
              $ref: '#/definitions/APIServiceSpec'
              description: The group version, and the way to its server.
              x-kindsmith-zero: fill
              x-kindsmith-unchecked: true
            status:
              x-kindsmith-protobuf: 3
              $ref: '#/definitions/APIServiceStatus'
              description: What the last check found.
              x-kindsmith-zero: fill
              x-kindsmith-unchecked: true
x-kindsmith-package: io.k8s.kube-aggregator.pkg.apis.apiregistration.v1
definitions:
  APIServiceSpec:
    type: object
    required: [groupPriorityMinimum, versionPriority]
    properties:
      service:
        x-kindsmith-protobuf: 1
        $ref: '#/definitions/ServiceReference'
        description: Where requests are sent. Without it, this server answers them.
      group: { x-kindsmith-protobuf: 2, type: string, description: The API group. }
      version: { x-kindsmith-protobuf: 3, type: string, description: 'The version, such as v1.' }
      insecureSkipTLSVerify:
        x-kindsmith-protobuf: 4
        type: boolean
        description: Accepts any certificate from the Service.
      caBundle:
        x-kindsmith-protobuf: 5
        type: string
        format: byte
        description: The authorities to trust, in PEM. By default, those of the system.
      groupPriorityMinimum:
        x-kindsmith-protobuf: 7
        type: integer
        format: int32
        description: From 1 to 20000. Discovery lists groups by the highest of these among their versions.
        x-kindsmith-zero: fill
      versionPriority:
        x-kindsmith-protobuf: 8
        type: integer
        format: int32
        description: From 1 to 1000. The highest in a group is its preferred version.
        x-kindsmith-zero: fill
  ServiceReference:
    type: object
    properties:
      namespace: { x-kindsmith-protobuf: 1, type: string, description: The Service's namespace. }
      name: { x-kindsmith-protobuf: 2, type: string, description: The Service's name. }
      port:
        x-kindsmith-protobuf: 3
        type: integer
        format: int32
        description: The Service's port that speaks HTTPS.
        default: 443
        x-kindsmith-zero: keep
  APIServiceStatus:
    type: object
    properties:
      conditions:
        x-kindsmith-protobuf: 1
        type: array
        description: Requests are passed on only while Available is True.
        items: { $ref: '#/definitions/APIServiceCondition' }
        x-kubernetes-list-map-keys: [type]
        x-kubernetes-list-type: map
        x-kubernetes-patch-merge-key: type
        x-kubernetes-patch-strategy: merge
  APIServiceCondition:
    type: object
    required: [type, status]
    properties:
      type: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      status: { x-kindsmith-protobuf: 2, type: string, x-kindsmith-zero: fill }
      lastTransitionTime:
        { x-kindsmith-protobuf: 3, $ref: 'kindsmith#/definitions/Time', x-kindsmith-zero: fill }
      reason: { x-kindsmith-protobuf: 4, type: string }
      message: { x-kindsmith-protobuf: 5, type: string }
