apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: certificatesigningrequests.certificates.k8s.io
spec:
  group: certificates.k8s.io
  scope: Cluster
  names: { kind: CertificateSigningRequest, plural: certificatesigningrequests, shortNames: [csr] }
  x-kindsmith-dialect: builtin
  x-kindsmith-policies: { unconditionalUpdate: true }
  x-kindsmith-name-format: path-segment
  versions:
    - name: v1
      served: true
      storage: true
      subresources: { status: {} }
      x-kindsmith-parts:
        - { name: approval, fields: [status.conditions] }
      selectableFields:
        - jsonPath: .spec.signerName
      additionalPrinterColumns:
        - { name: Age, type: date, jsonPath: .metadata.creationTimestamp }
        - { name: SignerName, type: string, jsonPath: .spec.signerName }
        - { name: Requestor, type: string, description: Who asked., x-kindsmith-computed: true }
        - name: RequestedDuration
          type: string
          description: How long the certificate should last.
          x-kindsmith-computed: true
        - { name: Condition, type: string, description: How far it has got., x-kindsmith-computed: true }
      schema:
        openAPIV3Schema:
          type: object
          description: Asks a signer for an X.509 certificate.
          required: [spec]
          properties:
            spec:
              x-kindsmith-protobuf: 2
              $ref: '#/definitions/CertificateSigningRequestSpec'
              description: What is asked for, and by whom. Changes to it are ignored.
              x-kindsmith-zero: fill
              x-kindsmith-unchecked: true
            status:
              x-kindsmith-protobuf: 3
              $ref: '#/definitions/CertificateSigningRequestStatus'
              description: The decision, and the certificate.
              x-kindsmith-zero: fill
              x-kindsmith-unchecked: true
x-kindsmith-package: io.k8s.api.certificates.v1
definitions:
  CertificateSigningRequestSpec:
    type: object
    required: [request, signerName]
    properties:
      request:
        x-kindsmith-protobuf: 1
        type: string
        format: byte
        description: 'A PKCS #10 request in PEM.'
        x-kindsmith-zero: fill
      signerName:
        x-kindsmith-protobuf: 7
        type: string
        description: Who should sign, as in example.com/signer.
        x-kindsmith-zero: fill
      expirationSeconds:
        x-kindsmith-protobuf: 8
        type: integer
        format: int32
        description: How long the certificate should last; at least 600.
        x-kindsmith-zero: keep
      usages:
        x-kindsmith-protobuf: 5
        type: array
        description: What the key is for.
        items:
          type: string
          enum:
            - any
            - cert sign
            - client auth
            - code signing
            - content commitment
            - crl sign
            - data encipherment
            - decipher only
            - digital signature
            - email protection
            - encipher only
            - ipsec end system
            - ipsec tunnel
            - ipsec user
            - key agreement
            - key encipherment
            - microsoft sgc
            - netscape sgc
            - ocsp signing
            - s/mime
            - server auth
            - signing
            - timestamping
        x-kubernetes-list-type: atomic
      username:
        x-kindsmith-protobuf: 2
        type: string
        description: Who asked. The server sets it.
      uid: { x-kindsmith-protobuf: 3, type: string }
      groups:
        x-kindsmith-protobuf: 4
        type: array
        description: Their groups. The server sets them.
        items: { type: string }
        x-kubernetes-list-type: atomic
      extra:
        x-kindsmith-protobuf: 6
        type: object
        additionalProperties: { type: array, items: { type: string } }
  CertificateSigningRequestStatus:
    type: object
    properties:
      conditions:
        x-kindsmith-protobuf: 1
        type: array
        description: Approved and Denied are written through the approval subresource. They and Failed are final.
        items: { $ref: '#/definitions/CertificateSigningRequestCondition' }
        x-kubernetes-list-map-keys: [type]
        x-kubernetes-list-type: map
      certificate:
        x-kindsmith-protobuf: 2
        type: string
        format: byte
        description: The certificate and its chain in PEM. It is set once.
  CertificateSigningRequestCondition:
    type: object
    required: [type, status]
    properties:
      type: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      status: { x-kindsmith-protobuf: 6, type: string, x-kindsmith-zero: fill }
      reason: { x-kindsmith-protobuf: 2, type: string }
      message: { x-kindsmith-protobuf: 3, type: string }
      lastUpdateTime: { x-kindsmith-protobuf: 4, $ref: 'kindsmith#/definitions/Time', x-kindsmith-zero: fill }
      lastTransitionTime:
        x-kindsmith-protobuf: 5
        $ref: kindsmith#/definitions/Time
        x-kindsmith-zero: fill
