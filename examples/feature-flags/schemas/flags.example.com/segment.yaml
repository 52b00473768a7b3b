apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: segments.flags.example.com
spec:
  group: flags.example.com
  scope: Namespaced
  names: { kind: Segment, plural: segments, shortNames: [seg], categories: [flagging] }
  versions:
    - name: v1
      served: true
      storage: true
      schema:
        openAPIV3Schema:
          description: A named group of users, to which flags can be rolled out.
          type: object
          required: [spec]
          properties:
            spec:
              description: Who belongs to the segment.
              type: object
              required: [users]
              properties:
                users:
                  description: The users' names.
                  type: array
                  maxItems: 200
                  x-kindsmith-canonical: [sorted, unique]
                  items: { type: string, maxLength: 64, x-kindsmith-canonical: [trimmed, lower-case] }
