apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: shelves.library.example.com
spec:
  group: library.example.com
  scope: Cluster
  names: { kind: Shelf, plural: shelves, singular: shelf }
  versions:
    - name: v1
      served: true
      storage: true
      subresources:
        status: {}
        scale: { specReplicasPath: .spec.boards, statusReplicasPath: .status.boards }
      x-kindsmith-actions:
        - name: dust
          request: { type: object, properties: { by: { type: string, default: nobody } } }
          response: { type: object, properties: { dustedBy: { type: string } } }
      x-kindsmith-streams:
        - name: log
          type: bytes
          options: { type: object, properties: { lines: { type: integer, default: 1 } } }
      schema:
        openAPIV3Schema:
          type: object
          required: [spec]
          properties:
            spec:
              type: object
              x-kubernetes-validations:
                - { rule: self.boards <= self.maxBoards, message: too many boards }
              properties:
                boards: { type: integer, format: int32, default: 1 }
                maxBoards: { type: integer, format: int32, default: 5 }
            status:
              type: object
              properties:
                boards: { type: integer, format: int32 }
                dustedBy: { type: string }
