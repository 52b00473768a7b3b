apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: mutatingadmissionpolicybindings.admissionregistration.k8s.io
spec:
  group: admissionregistration.k8s.io
  scope: Cluster
  names:
    kind: MutatingAdmissionPolicyBinding
    plural: mutatingadmissionpolicybindings
    categories: [api-extensions]
  x-kindsmith-dialect: builtin
  x-kindsmith-generation: [spec]
  x-kindsmith-policies: { unconditionalUpdate: true }
  versions:
    - name: v1
      served: true
      storage: true
      additionalPrinterColumns:
        - { name: PolicyName, type: string, jsonPath: .spec.policyName }
        - { name: ParamRef, type: string, description: Its parameters., x-kindsmith-computed: true }
        - { name: Age, type: date, jsonPath: .metadata.creationTimestamp }
      schema:
        openAPIV3Schema:
          type: object
          description: Puts a MutatingAdmissionPolicy in force.
          properties:
            spec:
              x-kindsmith-protobuf: 2
              $ref: '#/definitions/MutatingAdmissionPolicyBindingSpec'
              x-kindsmith-zero: fill
              x-kindsmith-unchecked: true
x-kindsmith-package: io.k8s.api.admissionregistration.v1
definitions:
  MutatingAdmissionPolicyBindingSpec:
    type: object
    properties:
      policyName: { description: The policy., x-kindsmith-protobuf: 1, type: string }
      paramRef:
        {
          description: The objects to run the policy with.,
          x-kindsmith-protobuf: 2,
          $ref: 'policy-parts.yaml#/definitions/ParamRef',
        }
      matchResources:
        {
          description: Narrows what the policy matches.,
          x-kindsmith-protobuf: 3,
          $ref: 'matching.yaml#/definitions/MatchResources',
        }
