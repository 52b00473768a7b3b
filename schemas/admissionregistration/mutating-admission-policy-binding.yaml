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
  x-kindsmith-policies: { unconditionalUpdate: true }
  versions:
    - name: v1
      served: true
      storage: true
      schema:
        openAPIV3Schema:
          type: object
          properties:
            spec:
              x-kindsmith-protobuf: 2
              $ref: '#/definitions/MutatingAdmissionPolicyBindingSpec'
              x-kindsmith-zero: fill
x-kindsmith-package: io.k8s.api.admissionregistration.v1
definitions:
  MutatingAdmissionPolicyBindingSpec:
    type: object
    properties:
      policyName: { x-kindsmith-protobuf: 1, type: string }
      paramRef: { x-kindsmith-protobuf: 2, $ref: 'policy-parts.yaml#/definitions/ParamRef' }
      matchResources: { x-kindsmith-protobuf: 3, $ref: 'matching.yaml#/definitions/MatchResources' }
