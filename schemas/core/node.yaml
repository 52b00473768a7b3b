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
      x-kindsmith-parts:
        - { name: status, fields: [status], shared: true }
      x-kindsmith-streams:
        - name: proxy
          type: proxy
          description: Passes a request on to the node's kubelet, or to another port of the node.
      selectableFields:
        - { jsonPath: .spec.unschedulable, x-kindsmith-computed: true }
      additionalPrinterColumns:
        - { name: Status, type: string, description: Whether it takes pods., x-kindsmith-computed: true }
        - { name: Roles, type: string, description: From its labels., x-kindsmith-computed: true }
        - { name: Age, type: date, jsonPath: .metadata.creationTimestamp }
        - { name: Version, type: string, jsonPath: .status.nodeInfo.kubeletVersion }
        - { name: Internal-IP, type: string, priority: 1, x-kindsmith-computed: true }
        - { name: External-IP, type: string, priority: 1, x-kindsmith-computed: true }
        - { name: OS-Image, type: string, priority: 1, x-kindsmith-computed: true }
        - { name: Kernel-Version, type: string, priority: 1, x-kindsmith-computed: true }
        - { name: Container-Runtime, type: string, priority: 1, x-kindsmith-computed: true }
      schema:
        openAPIV3Schema:
          type: object
          description: A machine that runs pods.
          properties:
            spec:
              x-kindsmith-protobuf: 2
              $ref: '#/definitions/NodeSpec'
              x-kindsmith-zero: fill
              x-kindsmith-unchecked: true
            status:
              x-kindsmith-protobuf: 3
              $ref: '#/definitions/NodeStatus'
              x-kindsmith-zero: fill
              x-kindsmith-unchecked: true
x-kindsmith-package: io.k8s.api.core.v1
definitions:
  NodeSpec:
    type: object
    description: How a node is to be used.
    properties:
      podCIDR: { x-kindsmith-protobuf: 1, type: string, description: The first of podCIDRs. }
      podCIDRs:
        x-kindsmith-protobuf: 7
        type: array
        items: { type: string }
        x-kubernetes-list-type: set
        x-kubernetes-patch-strategy: merge
        description: The blocks from which its pods get addresses, one for each IP family. Can be set once.
      providerID:
        x-kindsmith-protobuf: 3
        type: string
        description: What its cloud calls the machine. Can be set once.
      unschedulable: { x-kindsmith-protobuf: 4, type: boolean, description: Keeps new pods away. }
      taints:
        x-kindsmith-protobuf: 5
        type: array
        items: { $ref: '#/definitions/Taint' }
        x-kubernetes-list-type: atomic
        description: Marks that keep away the pods that do not tolerate them.
      configSource:
        x-kindsmith-protobuf: 6
        $ref: '#/definitions/NodeConfigSource'
        description: No longer used, and never stored.
      externalID: { x-kindsmith-protobuf: 2, type: string, description: No longer used. }
  Taint:
    type: object
    description: A mark that repels pods.
    required: [key, effect]
    properties:
      key: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      value: { x-kindsmith-protobuf: 2, type: string }
      effect:
        x-kindsmith-protobuf: 3
        type: string
        enum: [NoExecute, NoSchedule, PreferNoSchedule]
        x-kindsmith-zero: fill
        description: What happens to a pod that does not tolerate it.
      timeAdded:
        x-kindsmith-protobuf: 4
        $ref: 'kindsmith#/definitions/Time'
        x-kindsmith-zero: keep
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
    description: What a kubelet last reported of its node.
    properties:
      capacity:
        x-kindsmith-protobuf: 1
        type: object
        additionalProperties: { $ref: 'kindsmith#/definitions/Quantity' }
        description: All that the machine has.
      allocatable:
        x-kindsmith-protobuf: 2
        type: object
        additionalProperties: { $ref: 'kindsmith#/definitions/Quantity' }
        description: What is left for pods. By default, the capacity.
      phase: { x-kindsmith-protobuf: 3, type: string, enum: [Pending, Running, Terminated] }
      conditions:
        x-kindsmith-protobuf: 4
        type: array
        items: { $ref: '#/definitions/NodeCondition' }
        x-kubernetes-list-map-keys: [type]
        x-kubernetes-list-type: map
        x-kubernetes-patch-merge-key: type
        x-kubernetes-patch-strategy: merge
        description: Whether it is ready, short of memory and so on.
      addresses:
        x-kindsmith-protobuf: 5
        type: array
        items: { $ref: '#/definitions/NodeAddress' }
        x-kubernetes-list-map-keys: [type]
        x-kubernetes-list-type: map
        x-kubernetes-patch-merge-key: type
        x-kubernetes-patch-strategy: merge
        description: Where it can be reached.
      daemonEndpoints:
        x-kindsmith-protobuf: 6
        $ref: '#/definitions/NodeDaemonEndpoints'
        x-kindsmith-zero: fill
        description: The port of its kubelet.
      nodeInfo:
        x-kindsmith-protobuf: 7
        $ref: '#/definitions/NodeSystemInfo'
        x-kindsmith-zero: fill
        description: Its hardware and software.
      images:
        x-kindsmith-protobuf: 8
        type: array
        items: { $ref: '#/definitions/ContainerImage' }
        x-kubernetes-list-type: atomic
        description: The images that it has pulled.
      volumesInUse:
        x-kindsmith-protobuf: 9
        type: array
        items: { type: string }
        x-kubernetes-list-type: atomic
        description: The attachable volumes that are mounted.
      volumesAttached:
        x-kindsmith-protobuf: 10
        type: array
        items: { $ref: '#/definitions/AttachedVolume' }
        x-kubernetes-list-type: atomic
        description: The volumes that are attached.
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
        description: The features that its kubelet has, in order of name.
  NodeCondition:
    type: object
    description: One aspect of the state of a node.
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
      Port:
        x-kindsmith-protobuf: 1
        type: integer
        format: int32
        x-kindsmith-zero: fill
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
      capacity:
        x-kindsmith-protobuf: 1
        type: integer
        format: int64
        x-kindsmith-zero: keep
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
