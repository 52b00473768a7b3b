x-kindsmith-package: io.k8s.apimachinery.pkg.apis.meta.v1
definitions:
  FieldSelectorRequirement:
    type: object
    required: [key, operator]
    properties:
      key: { x-kindsmith-protobuf: 1, type: string, description: 'The field.', x-kindsmith-zero: fill }
      operator:
        {
          x-kindsmith-protobuf: 2,
          type: string,
          description: 'In, NotIn, Exists or DoesNotExist.',
          x-kindsmith-zero: fill,
        }
      values:
        x-kindsmith-protobuf: 3
        type: array
        description: The values for In and NotIn.
        items: { type: string }
        x-kubernetes-list-type: atomic
