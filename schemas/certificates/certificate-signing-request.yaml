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
  versions:
    - name: v1
      served: true
      storage: true
      subresources: { status: {} }
      schema:
        openAPIV3Schema:
          type: object
          required: [spec]
          properties:
            spec:
              x-kindsmith-protobuf: 2
              $ref: '#/definitions/CertificateSigningRequestSpec'
              x-kindsmith-zero: fill
            status:
              x-kindsmith-protobuf: 3
              $ref: '#/definitions/CertificateSigningRequestStatus'
              x-kindsmith-zero: fill
x-kindsmith-package: io.k8s.api.certificates.v1
definitions:
  CertificateSigningRequestSpec:
    type: object
    required: [request, signerName]
    properties:
      request: { x-kindsmith-protobuf: 1, type: string, format: byte, x-kindsmith-zero: fill }
      signerName: { x-kindsmith-protobuf: 7, type: string, x-kindsmith-zero: fill }
      expirationSeconds: { x-kindsmith-protobuf: 8, type: integer, format: int32, x-kindsmith-zero: keep }
      usages:
        x-kindsmith-protobuf: 5
        type: array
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
      username: { x-kindsmith-protobuf: 2, type: string }
      uid: { x-kindsmith-protobuf: 3, type: string }
      groups:
        x-kindsmith-protobuf: 4
        type: array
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
        items: { $ref: '#/definitions/CertificateSigningRequestCondition' }
        x-kubernetes-list-map-keys: [type]
        x-kubernetes-list-type: map
      certificate: { x-kindsmith-protobuf: 2, type: string, format: byte }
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
