apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: widgets.shop.example.com
spec:
  group: shop.example.com
  scope: Namespaced
  names: { kind: Widget, plural: widgets, shortNames: [wd] }
  versions:
    - name: v1
      served: true
      storage: true
      subresources: { status: {} }
      additionalPrinterColumns:
        - { name: Price, type: integer, jsonPath: .spec.cents }
        - { name: Colour, type: string, jsonPath: .spec.colour }
      schema:
        openAPIV3Schema:
          type: object
          description: Something that the shop sells.
          required: [spec]
          properties:
            spec:
              type: object
              required: [cents]
              properties:
                cents: { type: integer, minimum: 0, description: The price. }
                colour: { type: string, enum: [red, green], default: red }
            status:
              type: object
              properties:
                inStock: { type: boolean }
