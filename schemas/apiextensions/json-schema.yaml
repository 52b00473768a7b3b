x-kindsmith-package: io.k8s.apiextensions-apiserver.pkg.apis.apiextensions.v1
definitions:
  JSONSchemaProps:
    type: object
    description: A schema, in the keywords of OpenAPI 3.0.
    properties:
      id: { x-kindsmith-protobuf: 1, type: string }
      $schema: { x-kindsmith-protobuf: 2, type: string }
      $ref: { x-kindsmith-protobuf: 3, type: string, x-kindsmith-zero: keep }
      description: { x-kindsmith-protobuf: 4, type: string }
      type: { x-kindsmith-protobuf: 5, type: string }
      format: { x-kindsmith-protobuf: 6, type: string }
      title: { x-kindsmith-protobuf: 7, type: string }
      default: { x-kindsmith-protobuf: 8, $ref: '#/definitions/JSON', x-kindsmith-zero: keep }
      maximum: { x-kindsmith-protobuf: 9, type: number, format: double, x-kindsmith-zero: keep }
      exclusiveMaximum: { x-kindsmith-protobuf: 10, type: boolean }
      minimum: { x-kindsmith-protobuf: 11, type: number, format: double, x-kindsmith-zero: keep }
      exclusiveMinimum: { x-kindsmith-protobuf: 12, type: boolean }
      maxLength: { x-kindsmith-protobuf: 13, type: integer, format: int64, x-kindsmith-zero: keep }
      minLength: { x-kindsmith-protobuf: 14, type: integer, format: int64, x-kindsmith-zero: keep }
      pattern: { x-kindsmith-protobuf: 15, type: string }
      maxItems: { x-kindsmith-protobuf: 16, type: integer, format: int64, x-kindsmith-zero: keep }
      minItems: { x-kindsmith-protobuf: 17, type: integer, format: int64, x-kindsmith-zero: keep }
      uniqueItems: { x-kindsmith-protobuf: 18, type: boolean }
      multipleOf: { x-kindsmith-protobuf: 19, type: number, format: double, x-kindsmith-zero: keep }
      enum:
        x-kindsmith-protobuf: 20
        type: array
        items: { $ref: '#/definitions/JSON' }
        x-kubernetes-list-type: atomic
      maxProperties: { x-kindsmith-protobuf: 21, type: integer, format: int64, x-kindsmith-zero: keep }
      minProperties: { x-kindsmith-protobuf: 22, type: integer, format: int64, x-kindsmith-zero: keep }
      required:
        x-kindsmith-protobuf: 23
        type: array
        items: { type: string }
        x-kubernetes-list-type: atomic
      items:
        x-kindsmith-protobuf: 24
        $ref: '#/definitions/JSONSchemaPropsOrArray'
        x-kindsmith-zero: keep
      allOf:
        x-kindsmith-protobuf: 25
        type: array
        items: { $ref: '#/definitions/JSONSchemaProps' }
        x-kubernetes-list-type: atomic
      oneOf:
        x-kindsmith-protobuf: 26
        type: array
        items: { $ref: '#/definitions/JSONSchemaProps' }
        x-kubernetes-list-type: atomic
      anyOf:
        x-kindsmith-protobuf: 27
        type: array
        items: { $ref: '#/definitions/JSONSchemaProps' }
        x-kubernetes-list-type: atomic
      not: { x-kindsmith-protobuf: 28, $ref: '#/definitions/JSONSchemaProps' }
      properties:
        x-kindsmith-protobuf: 29
        type: object
        additionalProperties: { $ref: '#/definitions/JSONSchemaProps' }
      additionalProperties:
        x-kindsmith-protobuf: 30
        $ref: '#/definitions/JSONSchemaPropsOrBool'
        x-kindsmith-zero: keep
      patternProperties:
        x-kindsmith-protobuf: 31
        type: object
        additionalProperties: { $ref: '#/definitions/JSONSchemaProps' }
      dependencies:
        x-kindsmith-protobuf: 32
        type: object
        additionalProperties: { $ref: '#/definitions/JSONSchemaPropsOrStringArray' }
      additionalItems:
        x-kindsmith-protobuf: 33
        $ref: '#/definitions/JSONSchemaPropsOrBool'
        x-kindsmith-zero: keep
      definitions:
        x-kindsmith-protobuf: 34
        type: object
        additionalProperties: { $ref: '#/definitions/JSONSchemaProps' }
      externalDocs: { x-kindsmith-protobuf: 35, $ref: '#/definitions/ExternalDocumentation' }
      example: { x-kindsmith-protobuf: 36, $ref: '#/definitions/JSON', x-kindsmith-zero: keep }
      nullable: { x-kindsmith-protobuf: 37, type: boolean }
      x-kubernetes-preserve-unknown-fields:
        x-kindsmith-protobuf: 38
        type: boolean
        x-kindsmith-zero: keep
        description: Keeps fields that the schema does not name.
      x-kubernetes-embedded-resource:
        x-kindsmith-protobuf: 39
        type: boolean
        description: The value has apiVersion, kind and metadata.
      x-kubernetes-int-or-string:
        x-kindsmith-protobuf: 40
        type: boolean
        description: The value is an integer or a string.
      x-kubernetes-list-map-keys:
        x-kindsmith-protobuf: 41
        type: array
        items: { type: string }
        x-kubernetes-list-type: atomic
        description: The fields that tell the items of a map list apart.
      x-kubernetes-list-type:
        x-kindsmith-protobuf: 42
        type: string
        x-kindsmith-zero: keep
        description: One of atomic, set and map.
      x-kubernetes-map-type:
        x-kindsmith-protobuf: 43
        type: string
        x-kindsmith-zero: keep
        description: Either atomic or granular.
      x-kubernetes-validations:
        x-kindsmith-protobuf: 44
        type: array
        items: { $ref: '#/definitions/ValidationRule' }
        x-kubernetes-list-type: map
        x-kubernetes-list-map-keys: [rule]
        x-kubernetes-patch-merge-key: rule
        x-kubernetes-patch-strategy: merge
        description: Rules in CEL.
  ExternalDocumentation:
    type: object
    description: A link to more documentation.
    properties:
      description: { x-kindsmith-protobuf: 1, type: string, description: What is there. }
      url: { x-kindsmith-protobuf: 2, type: string, description: Where it is. }
  ValidationRule:
    type: object
    description: A rule in CEL.
    required: [rule]
    properties:
      rule:
        x-kindsmith-protobuf: 1
        type: string
        x-kindsmith-zero: fill
        description: Must be true of self.
      message: { x-kindsmith-protobuf: 2, type: string, description: What to say if it is not. }
      messageExpression: { x-kindsmith-protobuf: 3, type: string, description: Computes the message. }
      reason:
        x-kindsmith-protobuf: 4
        type: string
        x-kindsmith-zero: keep
        description: The reason of the error.
      fieldPath: { x-kindsmith-protobuf: 5, type: string, description: The field to blame. }
      optionalOldSelf:
        x-kindsmith-protobuf: 6
        type: boolean
        x-kindsmith-zero: keep
        description: Runs a rule that uses oldSelf even where there is no old value.
  JSON: { description: Any value., x-kubernetes-preserve-unknown-fields: true }
  JSONSchemaPropsOrArray:
    description: A schema, or a list of them.
    x-kubernetes-preserve-unknown-fields: true
    anyOf:
      - { x-kindsmith-protobuf: 1, $ref: '#/definitions/JSONSchemaProps' }
      - { x-kindsmith-protobuf: 2, type: array, items: { $ref: '#/definitions/JSONSchemaProps' } }
  JSONSchemaPropsOrBool:
    description: A schema, or a boolean.
    x-kubernetes-preserve-unknown-fields: true
    anyOf:
      - { x-kindsmith-protobuf: 1, type: boolean }
      - { x-kindsmith-protobuf: 2, $ref: '#/definitions/JSONSchemaProps' }
  JSONSchemaPropsOrStringArray:
    description: A schema, or a list of names.
    x-kubernetes-preserve-unknown-fields: true
    anyOf:
      - { x-kindsmith-protobuf: 1, $ref: '#/definitions/JSONSchemaProps' }
      - { x-kindsmith-protobuf: 2, type: array, items: { type: string } }
