apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: nodes
spec:
  group: ''
  scope: Cluster
  names: { kind: Node, plural: nodes, shortNames: ['no'] }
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
          properties:
            spec: { x-kindsmith-protobuf: 2, $ref: '#/definitions/NodeSpec', x-kindsmith-zero: fill }
            status: { x-kindsmith-protobuf: 3, $ref: '#/definitions/NodeStatus', x-kindsmith-zero: fill }
x-kindsmith-package: io.k8s.api.core.v1
definitions:
  NodeSpec:
    type: object
    properties:
      podCIDR: { x-kindsmith-protobuf: 1, type: string }
      podCIDRs:
        x-kindsmith-protobuf: 7
        type: array
        items: { type: string }
        x-kubernetes-list-type: set
        x-kubernetes-patch-strategy: merge
      providerID: { x-kindsmith-protobuf: 3, type: string }
      unschedulable: { x-kindsmith-protobuf: 4, type: boolean }
      taints:
        x-kindsmith-protobuf: 5
        type: array
        items: { $ref: '#/definitions/Taint' }
        x-kubernetes-list-type: atomic
      configSource: { x-kindsmith-protobuf: 6, $ref: '#/definitions/NodeConfigSource' }
      externalID: { x-kindsmith-protobuf: 2, type: string }
  Taint:
    type: object
    required: [key, effect]
    properties:
      key: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      value: { x-kindsmith-protobuf: 2, type: string }
      effect:
        x-kindsmith-protobuf: 3
        type: string
        enum: [NoExecute, NoSchedule, PreferNoSchedule]
        x-kindsmith-zero: fill
      timeAdded: { x-kindsmith-protobuf: 4, $ref: 'kindsmith#/definitions/Time', x-kindsmith-zero: keep }
  NodeConfigSource:
    type: object
    properties:
      configMap: { x-kindsmith-protobuf: 2, $ref: '#/definitions/ConfigMapNodeConfigSource' }
  ConfigMapNodeConfigSource:
    type: object
    required: [namespace, name, kubeletConfigKey]
    properties:
      namespace: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      name: { x-kindsmith-protobuf: 2, type: string, x-kindsmith-zero: fill }
      uid: { x-kindsmith-protobuf: 3, type: string }
      resourceVersion: { x-kindsmith-protobuf: 4, type: string }
      kubeletConfigKey: { x-kindsmith-protobuf: 5, type: string, x-kindsmith-zero: fill }
  NodeStatus:
    type: object
    properties:
      capacity:
        x-kindsmith-protobuf: 1
        type: object
        additionalProperties: { $ref: 'kindsmith#/definitions/Quantity' }
      allocatable:
        x-kindsmith-protobuf: 2
        type: object
        additionalProperties: { $ref: 'kindsmith#/definitions/Quantity' }
      phase: { x-kindsmith-protobuf: 3, type: string, enum: [Pending, Running, Terminated] }
      conditions:
        x-kindsmith-protobuf: 4
        type: array
        items: { $ref: '#/definitions/NodeCondition' }
        x-kubernetes-list-map-keys: [type]
        x-kubernetes-list-type: map
        x-kubernetes-patch-merge-key: type
        x-kubernetes-patch-strategy: merge
      addresses:
        x-kindsmith-protobuf: 5
        type: array
        items: { $ref: '#/definitions/NodeAddress' }
        x-kubernetes-list-map-keys: [type]
        x-kubernetes-list-type: map
        x-kubernetes-patch-merge-key: type
        x-kubernetes-patch-strategy: merge
      daemonEndpoints:
        x-kindsmith-protobuf: 6
        $ref: '#/definitions/NodeDaemonEndpoints'
        x-kindsmith-zero: fill
      nodeInfo: { x-kindsmith-protobuf: 7, $ref: '#/definitions/NodeSystemInfo', x-kindsmith-zero: fill }
      images:
        x-kindsmith-protobuf: 8
        type: array
        items: { $ref: '#/definitions/ContainerImage' }
        x-kubernetes-list-type: atomic
      volumesInUse:
        x-kindsmith-protobuf: 9
        type: array
        items: { type: string }
        x-kubernetes-list-type: atomic
      volumesAttached:
        x-kindsmith-protobuf: 10
        type: array
        items: { $ref: '#/definitions/AttachedVolume' }
        x-kubernetes-list-type: atomic
      config: { x-kindsmith-protobuf: 11, $ref: '#/definitions/NodeConfigStatus' }
      runtimeHandlers:
        x-kindsmith-protobuf: 12
        type: array
        items: { $ref: '#/definitions/NodeRuntimeHandler' }
        x-kubernetes-list-type: atomic
      features: { x-kindsmith-protobuf: 13, $ref: '#/definitions/NodeFeatures' }
      declaredFeatures:
        x-kindsmith-protobuf: 14
        type: array
        items: { type: string }
        x-kubernetes-list-type: atomic
  NodeCondition:
    type: object
    required: [type, status]
    properties:
      type: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      status: { x-kindsmith-protobuf: 2, type: string, x-kindsmith-zero: fill }
      lastHeartbeatTime:
        x-kindsmith-protobuf: 3
        $ref: kindsmith#/definitions/Time
        x-kindsmith-zero: fill
      lastTransitionTime:
        x-kindsmith-protobuf: 4
        $ref: kindsmith#/definitions/Time
        x-kindsmith-zero: fill
      reason: { x-kindsmith-protobuf: 5, type: string }
      message: { x-kindsmith-protobuf: 6, type: string }
  NodeAddress:
    type: object
    required: [type, address]
    properties:
      type: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      address: { x-kindsmith-protobuf: 2, type: string, x-kindsmith-zero: fill }
  NodeDaemonEndpoints:
    type: object
    properties:
      kubeletEndpoint:
        x-kindsmith-protobuf: 1
        $ref: '#/definitions/DaemonEndpoint'
        x-kindsmith-zero: fill
  DaemonEndpoint:
    type: object
    required: [Port]
    properties:
      Port: { x-kindsmith-protobuf: 1, type: integer, format: int32, x-kindsmith-zero: fill }
  NodeSystemInfo:
    type: object
    required:
      - machineID
      - systemUUID
      - bootID
      - kernelVersion
      - osImage
      - containerRuntimeVersion
      - kubeletVersion
      - kubeProxyVersion
      - operatingSystem
      - architecture
    properties:
      machineID: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      systemUUID: { x-kindsmith-protobuf: 2, type: string, x-kindsmith-zero: fill }
      bootID: { x-kindsmith-protobuf: 3, type: string, x-kindsmith-zero: fill }
      kernelVersion: { x-kindsmith-protobuf: 4, type: string, x-kindsmith-zero: fill }
      osImage: { x-kindsmith-protobuf: 5, type: string, x-kindsmith-zero: fill }
      containerRuntimeVersion: { x-kindsmith-protobuf: 6, type: string, x-kindsmith-zero: fill }
      kubeletVersion: { x-kindsmith-protobuf: 7, type: string, x-kindsmith-zero: fill }
      kubeProxyVersion: { x-kindsmith-protobuf: 8, type: string, x-kindsmith-zero: fill }
      operatingSystem: { x-kindsmith-protobuf: 9, type: string, x-kindsmith-zero: fill }
      architecture: { x-kindsmith-protobuf: 10, type: string, x-kindsmith-zero: fill }
      swap: { x-kindsmith-protobuf: 11, $ref: '#/definitions/NodeSwapStatus' }
  NodeSwapStatus:
    type: object
    properties:
      capacity: { x-kindsmith-protobuf: 1, type: integer, format: int64, x-kindsmith-zero: keep }
  ContainerImage:
    type: object
    properties:
      names:
        x-kindsmith-protobuf: 1
        type: array
        items: { type: string }
        x-kubernetes-list-type: atomic
        x-kindsmith-zero: fill
      sizeBytes: { x-kindsmith-protobuf: 2, type: integer, format: int64 }
  AttachedVolume:
    type: object
    required: [name, devicePath]
    properties:
      name: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      devicePath: { x-kindsmith-protobuf: 2, type: string, x-kindsmith-zero: fill }
  NodeConfigStatus:
    type: object
    properties:
      assigned: { x-kindsmith-protobuf: 1, $ref: '#/definitions/NodeConfigSource' }
      active: { x-kindsmith-protobuf: 2, $ref: '#/definitions/NodeConfigSource' }
      lastKnownGood: { x-kindsmith-protobuf: 3, $ref: '#/definitions/NodeConfigSource' }
      error: { x-kindsmith-protobuf: 4, type: string }
  NodeRuntimeHandler:
    type: object
    properties:
      name: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      features: { x-kindsmith-protobuf: 2, $ref: '#/definitions/NodeRuntimeHandlerFeatures' }
  NodeRuntimeHandlerFeatures:
    type: object
    properties:
      recursiveReadOnlyMounts: { x-kindsmith-protobuf: 1, type: boolean, x-kindsmith-zero: keep }
      userNamespaces: { x-kindsmith-protobuf: 2, type: boolean, x-kindsmith-zero: keep }
  NodeFeatures:
    type: object
    properties:
      supplementalGroupsPolicy: { x-kindsmith-protobuf: 1, type: boolean, x-kindsmith-zero: keep }
