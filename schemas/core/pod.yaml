apiVersion: apiextensions.k8s.io/v1
kind: CustomResourceDefinition
metadata:
  name: pods
spec:
  group: ''
  scope: Namespaced
  names: { kind: Pod, plural: pods, shortNames: [po], categories: [all] }
  x-kindsmith-dialect: builtin
  x-kindsmith-generation: [spec]
  x-kindsmith-policies: { unconditionalUpdate: true, returnDeleted: true }
  versions:
    - name: v1
      served: true
      storage: true
      subresources: { status: {} }
      x-kindsmith-parts:
        - { name: ephemeralcontainers, fields: [spec.ephemeralContainers], shared: true }
        - { name: resize, fields: [spec.containers, spec.initContainers, spec.resources], shared: true }
      x-kindsmith-actions:
        - name: binding
          description: Assigns the pod to a node.
          apiVersion: v1
          kind: Binding
          request: { $ref: binding.yaml#/spec/versions/0/schema/openAPIV3Schema }
        - name: eviction
          description: Deletes the pod, if its disruption budget allows.
          apiVersion: policy/v1
          kind: Eviction
          request: { $ref: ../policy/eviction.yaml#/definitions/Eviction }
      x-kindsmith-streams:
        - name: log
          type: bytes
          description: Reads a container's log.
          options:
            type: object
            properties:
              container: &container
                type: string
                description: Which container. It may be left out if the pod has one.
              follow: { type: boolean, description: Goes on as the log grows. }
              previous: { type: boolean, description: Reads the log of the container's last run. }
              sinceSeconds:
                type: integer
                format: int64
                description: Starts this many seconds ago.
                x-kindsmith-zero: keep
              sinceTime:
                type: string
                format: date-time
                description: Starts at this time. It cannot go with sinceSeconds.
              timestamps: { type: boolean, description: Puts its time before each line. }
              tailLines:
                type: integer
                format: int64
                description: Starts this many lines before the end.
                x-kindsmith-zero: keep
              limitBytes:
                type: integer
                format: int64
                description: Ends after about this many bytes.
                x-kindsmith-zero: keep
              insecureSkipTLSVerifyBackend:
                type: boolean
                description: Reads the log even if the kubelet's certificate is not valid.
              stream:
                type: string
                description: Refused, as by Kubernetes with its default feature gates.
                x-kindsmith-zero: keep
        - name: exec
          type: terminal
          description: Runs a command in a container.
          options:
            type: object
            properties:
              container: *container
              command:
                type: array
                items: { type: string }
                description: The program and its arguments. No shell reads them.
        - name: attach
          type: terminal
          description: Joins the process that a container runs.
          options:
            type: object
            properties:
              container: *container
        - name: portforward
          type: port-forward
          kind: PodPortForwardOptions
          description: Forwards connections to the pod's ports.
        - name: proxy
          type: proxy
          description: Passes a request on to a port of the pod.
      selectableFields:
        - { jsonPath: .spec.nodeName }
        - { jsonPath: .spec.host, x-kindsmith-computed: true }
        - { jsonPath: .spec.restartPolicy }
        - { jsonPath: .spec.schedulerName }
        - { jsonPath: .spec.serviceAccountName }
        - { jsonPath: .spec.hostNetwork, x-kindsmith-computed: true }
        - { jsonPath: .status.phase }
        - { jsonPath: .status.podIP }
        - { jsonPath: .status.podIPs, x-kindsmith-computed: true }
        - { jsonPath: .status.nominatedNodeName }
      additionalPrinterColumns:
        - { name: Ready, type: string, description: Ready containers out of all., x-kindsmith-computed: true }
        - { name: Status, type: string, description: What the pod is doing., x-kindsmith-computed: true }
        - { name: Restarts, type: string, description: How often and how lately., x-kindsmith-computed: true }
        - { name: Age, type: date, jsonPath: .metadata.creationTimestamp }
        - { name: IP, type: string, priority: 1, x-kindsmith-computed: true }
        - { name: Node, type: string, priority: 1, x-kindsmith-computed: true }
        - { name: Nominated Node, type: string, priority: 1, x-kindsmith-computed: true }
        - { name: Readiness Gates, type: string, priority: 1, x-kindsmith-computed: true }
      schema:
        openAPIV3Schema:
          type: object
          description: Containers that run together on one node, and share its network and volumes.
          properties:
            spec:
              x-kindsmith-protobuf: 2
              $ref: pod-spec.yaml#/definitions/PodSpec
              x-kindsmith-zero: fill
            status:
              x-kindsmith-protobuf: 3
              $ref: '#/definitions/PodStatus'
              x-kindsmith-zero: fill
              x-kindsmith-unchecked: true
x-kindsmith-package: io.k8s.api.core.v1
definitions:
  PodStatus:
    type: object
    description: What the scheduler and the kubelet last reported of a pod.
    properties:
      observedGeneration:
        x-kindsmith-protobuf: 17
        type: integer
        format: int64
        description: The generation that this status describes.
      phase:
        x-kindsmith-protobuf: 1
        type: string
        enum: [Failed, Pending, Running, Succeeded, Unknown]
        description: Where the pod is in its life.
      conditions:
        x-kindsmith-protobuf: 2
        type: array
        items: { $ref: '#/definitions/PodCondition' }
        x-kubernetes-list-map-keys: [type]
        x-kubernetes-list-type: map
        x-kubernetes-patch-merge-key: type
        x-kubernetes-patch-strategy: merge
        description: Whether it is scheduled, initialized, ready and so on.
      message: { x-kindsmith-protobuf: 3, type: string, description: 'The reason, for people.' }
      reason:
        x-kindsmith-protobuf: 4
        type: string
        description: Why the pod is in this phase, in CamelCase.
      nominatedNodeName:
        x-kindsmith-protobuf: 11
        type: string
        description: The node on which room is being made for the pod.
      hostIP:
        x-kindsmith-protobuf: 5
        type: string
        description: The first address of its node.
      hostIPs:
        x-kindsmith-protobuf: 16
        type: array
        items: { $ref: '#/definitions/HostIP' }
        x-kubernetes-list-type: atomic
        x-kubernetes-patch-merge-key: ip
        x-kubernetes-patch-strategy: merge
        description: The addresses of its node, one for each IP family.
      podIP:
        x-kindsmith-protobuf: 6
        type: string
        description: The first address of the pod.
      podIPs:
        x-kindsmith-protobuf: 12
        type: array
        items: { $ref: '#/definitions/PodIP' }
        x-kubernetes-list-map-keys: [ip]
        x-kubernetes-list-type: map
        x-kubernetes-patch-merge-key: ip
        x-kubernetes-patch-strategy: merge
        description: The addresses of the pod, one for each IP family.
      startTime:
        x-kindsmith-protobuf: 7
        $ref: 'kindsmith#/definitions/Time'
        x-kindsmith-zero: keep
        description: When the kubelet took the pod on.
      initContainerStatuses:
        x-kindsmith-protobuf: 10
        type: array
        items: { $ref: '#/definitions/ContainerStatus' }
        x-kubernetes-list-type: atomic
        description: The state of each init container.
      containerStatuses:
        x-kindsmith-protobuf: 8
        type: array
        items: { $ref: '#/definitions/ContainerStatus' }
        x-kubernetes-list-type: atomic
        description: The state of each container.
      qosClass:
        x-kindsmith-protobuf: 9
        type: string
        enum: [BestEffort, Burstable, Guaranteed]
        description: How firmly its resources are reserved. Cannot be changed.
      ephemeralContainerStatuses:
        x-kindsmith-protobuf: 13
        type: array
        items: { $ref: '#/definitions/ContainerStatus' }
        x-kubernetes-list-type: atomic
        description: The state of each ephemeral container.
      resize: { x-kindsmith-protobuf: 14, type: string }
      resourceClaimStatuses:
        x-kindsmith-protobuf: 15
        type: array
        items: { $ref: '#/definitions/PodResourceClaimStatus' }
        x-kubernetes-list-map-keys: [name]
        x-kubernetes-list-type: map
        x-kubernetes-patch-merge-key: name
        x-kubernetes-patch-strategy: merge,retainKeys
        description: The ResourceClaim that was made for each claim in the spec.
      extendedResourceClaimStatus:
        x-kindsmith-protobuf: 18
        $ref: '#/definitions/PodExtendedResourceClaimStatus'
      allocatedResources:
        x-kindsmith-protobuf: 19
        type: object
        additionalProperties: { $ref: 'kindsmith#/definitions/Quantity' }
        description: What the node has set aside for the whole pod.
      resources:
        x-kindsmith-protobuf: 20
        $ref: 'container.yaml#/definitions/ResourceRequirements'
        description: The requests and limits in force for the whole pod.
      nodeAllocatableResourceClaimStatuses:
        x-kindsmith-protobuf: 21
        type: array
        items: { $ref: '#/definitions/NodeAllocatableResourceClaimStatus' }
        x-kubernetes-list-type: atomic
  PodCondition:
    type: object
    description: One aspect of the state of a pod.
    required: [type, status]
    properties:
      type: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      observedGeneration: { x-kindsmith-protobuf: 7, type: integer, format: int64 }
      status: { x-kindsmith-protobuf: 2, type: string, x-kindsmith-zero: fill }
      lastProbeTime:
        x-kindsmith-protobuf: 3
        $ref: 'kindsmith#/definitions/Time'
        x-kindsmith-zero: fill
      lastTransitionTime:
        x-kindsmith-protobuf: 4
        $ref: kindsmith#/definitions/Time
        x-kindsmith-zero: fill
      reason: { x-kindsmith-protobuf: 5, type: string }
      message: { x-kindsmith-protobuf: 6, type: string }
  HostIP:
    type: object
    required: [ip]
    properties:
      ip: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
  PodIP:
    type: object
    required: [ip]
    properties:
      ip: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
  ContainerStatus:
    type: object
    description: What a kubelet reports of one container.
    required: [name, ready, restartCount, image, imageID]
    properties:
      name: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      state:
        x-kindsmith-protobuf: 2
        $ref: '#/definitions/ContainerState'
        x-kindsmith-zero: fill
        description: What it is doing now.
      lastState:
        x-kindsmith-protobuf: 3
        $ref: '#/definitions/ContainerState'
        x-kindsmith-zero: fill
        description: How its previous run ended.
      ready:
        x-kindsmith-protobuf: 4
        type: boolean
        x-kindsmith-zero: fill
        description: Whether it passes its readiness probe.
      restartCount:
        x-kindsmith-protobuf: 5
        type: integer
        format: int32
        x-kindsmith-zero: fill
        description: How often it has been started again.
      image: { x-kindsmith-protobuf: 6, type: string, x-kindsmith-zero: fill }
      imageID: { x-kindsmith-protobuf: 7, type: string, x-kindsmith-zero: fill }
      containerID: { x-kindsmith-protobuf: 8, type: string }
      started: { x-kindsmith-protobuf: 9, type: boolean, x-kindsmith-zero: keep }
      allocatedResources:
        x-kindsmith-protobuf: 10
        type: object
        additionalProperties: { $ref: 'kindsmith#/definitions/Quantity' }
      resources: { x-kindsmith-protobuf: 11, $ref: 'container.yaml#/definitions/ResourceRequirements' }
      volumeMounts:
        x-kindsmith-protobuf: 12
        type: array
        items: { $ref: '#/definitions/VolumeMountStatus' }
        x-kubernetes-list-map-keys: [mountPath]
        x-kubernetes-list-type: map
        x-kubernetes-patch-merge-key: mountPath
        x-kubernetes-patch-strategy: merge
      user: { x-kindsmith-protobuf: 13, $ref: '#/definitions/ContainerUser' }
      allocatedResourcesStatus:
        x-kindsmith-protobuf: 14
        type: array
        items: { $ref: '#/definitions/ResourceStatus' }
        x-kubernetes-list-map-keys: [name]
        x-kubernetes-list-type: map
        x-kubernetes-patch-merge-key: name
        x-kubernetes-patch-strategy: merge
      stopSignal:
        x-kindsmith-protobuf: 15
        type: string
        enum:
          - SIGABRT
          - SIGALRM
          - SIGBUS
          - SIGCHLD
          - SIGCLD
          - SIGCONT
          - SIGFPE
          - SIGHUP
          - SIGILL
          - SIGINT
          - SIGIO
          - SIGIOT
          - SIGKILL
          - SIGPIPE
          - SIGPOLL
          - SIGPROF
          - SIGPWR
          - SIGQUIT
          - SIGRTMAX
          - SIGRTMAX-1
          - SIGRTMAX-10
          - SIGRTMAX-11
          - SIGRTMAX-12
          - SIGRTMAX-13
          - SIGRTMAX-14
          - SIGRTMAX-2
          - SIGRTMAX-3
          - SIGRTMAX-4
          - SIGRTMAX-5
          - SIGRTMAX-6
          - SIGRTMAX-7
          - SIGRTMAX-8
          - SIGRTMAX-9
          - SIGRTMIN
          - SIGRTMIN+1
          - SIGRTMIN+10
          - SIGRTMIN+11
          - SIGRTMIN+12
          - SIGRTMIN+13
          - SIGRTMIN+14
          - SIGRTMIN+15
          - SIGRTMIN+2
          - SIGRTMIN+3
          - SIGRTMIN+4
          - SIGRTMIN+5
          - SIGRTMIN+6
          - SIGRTMIN+7
          - SIGRTMIN+8
          - SIGRTMIN+9
          - SIGSEGV
          - SIGSTKFLT
          - SIGSTOP
          - SIGSYS
          - SIGTERM
          - SIGTRAP
          - SIGTSTP
          - SIGTTIN
          - SIGTTOU
          - SIGURG
          - SIGUSR1
          - SIGUSR2
          - SIGVTALRM
          - SIGWINCH
          - SIGXCPU
          - SIGXFSZ
        x-kindsmith-zero: keep
  ContainerState:
    type: object
    description: One of waiting, running and terminated.
    properties:
      waiting: { x-kindsmith-protobuf: 1, $ref: '#/definitions/ContainerStateWaiting' }
      running: { x-kindsmith-protobuf: 2, $ref: '#/definitions/ContainerStateRunning' }
      terminated: { x-kindsmith-protobuf: 3, $ref: '#/definitions/ContainerStateTerminated' }
  ContainerStateWaiting:
    type: object
    properties:
      reason: { x-kindsmith-protobuf: 1, type: string }
      message: { x-kindsmith-protobuf: 2, type: string }
  ContainerStateRunning:
    type: object
    properties:
      startedAt:
        x-kindsmith-protobuf: 1
        $ref: 'kindsmith#/definitions/Time'
        x-kindsmith-zero: fill
  ContainerStateTerminated:
    type: object
    required: [exitCode]
    properties:
      exitCode:
        x-kindsmith-protobuf: 1
        type: integer
        format: int32
        x-kindsmith-zero: fill
      signal: { x-kindsmith-protobuf: 2, type: integer, format: int32 }
      reason: { x-kindsmith-protobuf: 3, type: string }
      message: { x-kindsmith-protobuf: 4, type: string }
      startedAt:
        x-kindsmith-protobuf: 5
        $ref: 'kindsmith#/definitions/Time'
        x-kindsmith-zero: fill
      finishedAt:
        x-kindsmith-protobuf: 6
        $ref: 'kindsmith#/definitions/Time'
        x-kindsmith-zero: fill
      containerID: { x-kindsmith-protobuf: 7, type: string }
  VolumeMountStatus:
    type: object
    required: [name, mountPath]
    properties:
      name: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      mountPath: { x-kindsmith-protobuf: 2, type: string, x-kindsmith-zero: fill }
      readOnly: { x-kindsmith-protobuf: 3, type: boolean }
      recursiveReadOnly: { x-kindsmith-protobuf: 4, type: string, x-kindsmith-zero: keep }
      volumeStatus: { x-kindsmith-protobuf: 5, $ref: '#/definitions/VolumeStatus' }
  VolumeStatus:
    type: object
    properties:
      image: { x-kindsmith-protobuf: 1, $ref: '#/definitions/ImageVolumeStatus' }
  ImageVolumeStatus:
    type: object
    required: [imageRef]
    properties:
      imageRef: { x-kindsmith-protobuf: 1, type: string }
  ContainerUser:
    type: object
    properties:
      linux: { x-kindsmith-protobuf: 1, $ref: '#/definitions/LinuxContainerUser' }
  LinuxContainerUser:
    type: object
    required: [uid, gid]
    properties:
      uid:
        x-kindsmith-protobuf: 1
        type: integer
        format: int64
        x-kindsmith-zero: fill
      gid:
        x-kindsmith-protobuf: 2
        type: integer
        format: int64
        x-kindsmith-zero: fill
      supplementalGroups:
        x-kindsmith-protobuf: 3
        type: array
        items: { type: integer, format: int64 }
        x-kubernetes-list-type: atomic
  ResourceStatus:
    type: object
    required: [name]
    properties:
      name: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      resources:
        x-kindsmith-protobuf: 2
        type: array
        items: { $ref: '#/definitions/ResourceHealth' }
        x-kubernetes-list-map-keys: [resourceID]
        x-kubernetes-list-type: map
  ResourceHealth:
    type: object
    required: [resourceID]
    properties:
      resourceID: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      health: { x-kindsmith-protobuf: 2, type: string }
      message: { x-kindsmith-protobuf: 6, type: string, x-kindsmith-zero: keep }
  PodResourceClaimStatus:
    type: object
    required: [name]
    properties:
      name: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      resourceClaimName: { x-kindsmith-protobuf: 2, type: string, x-kindsmith-zero: keep }
  PodExtendedResourceClaimStatus:
    type: object
    required: [requestMappings, resourceClaimName]
    properties:
      requestMappings:
        x-kindsmith-protobuf: 1
        type: array
        items: { $ref: '#/definitions/ContainerExtendedResourceRequest' }
        x-kubernetes-list-type: atomic
        x-kindsmith-zero: fill
      resourceClaimName: { x-kindsmith-protobuf: 2, type: string, x-kindsmith-zero: fill }
  ContainerExtendedResourceRequest:
    type: object
    required: [containerName, resourceName, requestName]
    properties:
      containerName: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      resourceName: { x-kindsmith-protobuf: 2, type: string, x-kindsmith-zero: fill }
      requestName: { x-kindsmith-protobuf: 3, type: string, x-kindsmith-zero: fill }
  NodeAllocatableResourceClaimStatus:
    type: object
    required: [resourceClaimName, resources]
    properties:
      resourceClaimName: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      containers:
        x-kindsmith-protobuf: 2
        type: array
        items: { type: string }
        x-kubernetes-list-type: set
      resources:
        x-kindsmith-protobuf: 3
        type: object
        additionalProperties: { $ref: 'kindsmith#/definitions/Quantity' }
        x-kindsmith-zero: fill
