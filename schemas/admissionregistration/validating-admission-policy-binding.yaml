apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: validatingadmissionpolicybindings.admissionregistration.k8s.io
spec:
  group: admissionregistration.k8s.io
  scope: Cluster
  names:
    kind: ValidatingAdmissionPolicyBinding
    plural: validatingadmissionpolicybindings
    categories: [api-extensions]
  x-kindsmith-dialect: builtin
  x-kindsmith-generation: [spec]
  versions:
    - name: v1
      served: true
      storage: true
      additionalPrinterColumns:
        - { name: PolicyName, type: string, jsonPath: .spec.policyName }
        - { name: ParamRef, type: string, x-kindsmith-computed: true }
        - { name: Age, type: date, jsonPath: .metadata.creationTimestamp }
      schema:
        openAPIV3Schema:
          type: object
          description: Puts a ValidatingAdmissionPolicy into effect.
          required: [spec]
          properties:
            spec:
              x-kindsmith-protobuf: 2
              $ref: '#/definitions/ValidatingAdmissionPolicyBindingSpec'
              x-kindsmith-zero: fill
              x-kindsmith-unchecked: true
x-kindsmith-package: io.k8s.api.admissionregistration.v1
definitions:
  ValidatingAdmissionPolicyBindingSpec:
    type: object
    required: [policyName, validationActions]
    properties:
      policyName: { x-kindsmith-protobuf: 1, type: string, description: 'The ValidatingAdmissionPolicy.' }
      paramRef:
        {
          x-kindsmith-protobuf: 2,
          $ref: 'policy-parts.yaml#/definitions/ParamRef',
          description: 'Where its parameters are.',
        }
      matchResources:
        {
          x-kindsmith-protobuf: 3,
          $ref: 'matching.yaml#/definitions/MatchResources',
          description: 'Narrows the requests that the policy judges.',
        }
      validationActions:
        description: What a failed validation leads to.
        x-kindsmith-protobuf: 4
        type: array
        items: { type: string, enum: [Audit, Deny, Warn] }
        x-kubernetes-list-type: set
