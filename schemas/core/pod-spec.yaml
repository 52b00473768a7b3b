x-kindsmith-package: io.k8s.api.core.v1
definitions:
  PodTemplateSpec:
    type: object
    description: What the Pods that are made from it look like.
    properties:
      metadata:
        x-kindsmith-protobuf: 1
        $ref: 'kindsmith#/definitions/ObjectMeta'
        x-kindsmith-zero: fill
        description: The labels and annotations of each Pod.
      spec:
        x-kindsmith-protobuf: 2
        $ref: '#/definitions/PodSpec'
        x-kindsmith-zero: fill
        description: The spec of each Pod.
    x-kindsmith-unchecked: true
  PodSpec:
    type: object
    description: The containers of a Pod, and where and how they run.
    required: [containers]
    properties:
      volumes:
        x-kindsmith-protobuf: 1
        type: array
        items: { $ref: 'volumes.yaml#/definitions/Volume' }
        x-kubernetes-list-map-keys: [name]
        x-kubernetes-list-type: map
        x-kubernetes-patch-merge-key: name
        x-kubernetes-patch-strategy: merge,retainKeys
        description: Storage that the containers may mount.
      initContainers:
        x-kindsmith-protobuf: 20
        type: array
        items: { $ref: 'container.yaml#/definitions/Container' }
        x-kubernetes-list-map-keys: [name]
        x-kubernetes-list-type: map
        x-kubernetes-patch-merge-key: name
        x-kubernetes-patch-strategy: merge
        description: Containers that start in order, before the others.
      containers:
        x-kindsmith-protobuf: 2
        type: array
        items: { $ref: 'container.yaml#/definitions/Container' }
        x-kubernetes-list-map-keys: [name]
        x-kubernetes-list-type: map
        x-kubernetes-patch-merge-key: name
        x-kubernetes-patch-strategy: merge
        x-kindsmith-zero: fill
        description: The main containers; at least one.
      ephemeralContainers:
        x-kindsmith-protobuf: 34
        type: array
        items: { $ref: 'container.yaml#/definitions/EphemeralContainer' }
        x-kubernetes-list-map-keys: [name]
        x-kubernetes-list-type: map
        x-kubernetes-patch-merge-key: name
        x-kubernetes-patch-strategy: merge
        description: Containers for debugging, added through the `ephemeralcontainers` subresource.
      restartPolicy:
        x-kindsmith-protobuf: 3
        type: string
        enum: [Always, Never, OnFailure]
        default: Always
        description: When a container that has exited starts again.
      terminationGracePeriodSeconds:
        x-kindsmith-protobuf: 4
        type: integer
        format: int64
        x-kindsmith-zero: keep
        default: 30
        description: How long the containers have to stop before they are killed.
      activeDeadlineSeconds:
        x-kindsmith-protobuf: 5
        type: integer
        format: int64
        x-kindsmith-zero: keep
        description: How long the Pod may run before it fails.
      dnsPolicy:
        x-kindsmith-protobuf: 6
        type: string
        enum: [ClusterFirst, ClusterFirstWithHostNet, Default, None]
        default: ClusterFirst
        description: Where names are resolved.
      nodeSelector:
        x-kindsmith-protobuf: 7
        type: object
        additionalProperties: { type: string }
        x-kubernetes-map-type: atomic
        description: Labels that its node must have.
      serviceAccountName:
        x-kindsmith-protobuf: 8
        type: string
        description: The ServiceAccount that it acts as.
      serviceAccount:
        x-kindsmith-protobuf: 9
        type: string
        description: An older name for `serviceAccountName`.
      automountServiceAccountToken:
        x-kindsmith-protobuf: 21
        type: boolean
        x-kindsmith-zero: keep
        description: Whether the account's token is mounted.
      nodeName: { x-kindsmith-protobuf: 10, type: string, description: The node that it is bound to. }
      hostNetwork: { x-kindsmith-protobuf: 11, type: boolean, description: Uses the node's network. }
      hostPID: { x-kindsmith-protobuf: 12, type: boolean, description: Sees the node's processes. }
      hostIPC:
        x-kindsmith-protobuf: 13
        type: boolean
        description: Shares the node's IPC namespace.
      shareProcessNamespace:
        x-kindsmith-protobuf: 27
        type: boolean
        x-kindsmith-zero: keep
        description: Lets the containers see each other's processes.
      securityContext:
        x-kindsmith-protobuf: 14
        $ref: '#/definitions/PodSecurityContext'
        default: {}
        description: The user and security settings of all containers.
      imagePullSecrets:
        x-kindsmith-protobuf: 15
        type: array
        items: { $ref: 'references.yaml#/definitions/LocalObjectReference' }
        x-kubernetes-list-map-keys: [name]
        x-kubernetes-list-type: map
        x-kubernetes-patch-merge-key: name
        x-kubernetes-patch-strategy: merge
        description: Secrets with credentials for registries.
      hostname:
        x-kindsmith-protobuf: 16
        type: string
        description: Its host name, if not the Pod's name.
      subdomain:
        x-kindsmith-protobuf: 17
        type: string
        description: The headless Service under which it has a DNS name.
      affinity:
        x-kindsmith-protobuf: 18
        $ref: '#/definitions/Affinity'
        description: The nodes and Pods to be near, or to avoid.
      schedulerName:
        x-kindsmith-protobuf: 19
        type: string
        default: default-scheduler
        description: The scheduler that places it.
      tolerations:
        x-kindsmith-protobuf: 22
        type: array
        items: { $ref: '#/definitions/Toleration' }
        x-kubernetes-list-type: atomic
        description: The taints that do not keep it from a node.
      hostAliases:
        x-kindsmith-protobuf: 23
        type: array
        items: { $ref: '#/definitions/HostAlias' }
        x-kubernetes-list-map-keys: [ip]
        x-kubernetes-list-type: map
        x-kubernetes-patch-merge-key: ip
        x-kubernetes-patch-strategy: merge
        description: Further lines for its hosts file.
      priorityClassName:
        x-kindsmith-protobuf: 24
        type: string
        description: The PriorityClass that gives its priority.
      priority:
        x-kindsmith-protobuf: 25
        type: integer
        format: int32
        x-kindsmith-zero: keep
        description: Higher is scheduled first. Admission sets it from the class.
      dnsConfig:
        x-kindsmith-protobuf: 26
        $ref: '#/definitions/PodDNSConfig'
        description: Resolver settings, added to those of `dnsPolicy`.
      readinessGates:
        x-kindsmith-protobuf: 28
        type: array
        items: { $ref: '#/definitions/PodReadinessGate' }
        x-kubernetes-list-type: atomic
        description: Further conditions that must hold for it to be ready.
      runtimeClassName:
        x-kindsmith-protobuf: 29
        type: string
        x-kindsmith-zero: keep
        description: The RuntimeClass that runs it.
      enableServiceLinks:
        x-kindsmith-protobuf: 30
        type: boolean
        x-kindsmith-zero: keep
        description: Whether the namespace's Services appear as variables.
      preemptionPolicy:
        x-kindsmith-protobuf: 31
        type: string
        enum: [Never, PreemptLowerPriority]
        x-kindsmith-zero: keep
        description: Whether it may displace Pods of lower priority.
      overhead:
        x-kindsmith-protobuf: 32
        type: object
        additionalProperties: { $ref: 'kindsmith#/definitions/Quantity' }
        description: What its runtime uses beyond the containers.
      topologySpreadConstraints:
        x-kindsmith-protobuf: 33
        type: array
        items: { $ref: '#/definitions/TopologySpreadConstraint' }
        x-kubernetes-list-map-keys: [topologyKey, whenUnsatisfiable]
        x-kubernetes-list-type: map
        x-kubernetes-patch-merge-key: topologyKey
        x-kubernetes-patch-strategy: merge
        description: How evenly Pods like it spread over zones or nodes.
      setHostnameAsFQDN:
        x-kindsmith-protobuf: 35
        type: boolean
        x-kindsmith-zero: keep
        description: Makes its host name the fully qualified one.
      os:
        x-kindsmith-protobuf: 36
        $ref: '#/definitions/PodOS'
        description: The operating system that it needs.
      hostUsers:
        x-kindsmith-protobuf: 37
        type: boolean
        x-kindsmith-zero: keep
        description: If false, it gets a user namespace of its own.
      schedulingGates:
        x-kindsmith-protobuf: 38
        type: array
        items: { $ref: '#/definitions/PodSchedulingGate' }
        x-kubernetes-list-map-keys: [name]
        x-kubernetes-list-type: map
        x-kubernetes-patch-merge-key: name
        x-kubernetes-patch-strategy: merge
        description: It is not scheduled until all of these are removed.
      resourceClaims:
        x-kindsmith-protobuf: 39
        type: array
        items: { $ref: '#/definitions/PodResourceClaim' }
        x-kubernetes-list-map-keys: [name]
        x-kubernetes-list-type: map
        x-kubernetes-patch-merge-key: name
        x-kubernetes-patch-strategy: merge,retainKeys
        description: Claims on devices, which containers use by name.
      resources:
        x-kindsmith-protobuf: 40
        $ref: 'container.yaml#/definitions/ResourceRequirements'
        description: Requests and limits for all containers together.
      hostnameOverride:
        x-kindsmith-protobuf: 41
        type: string
        x-kindsmith-zero: keep
        description: The host name that it sees, with no effect on DNS.
      schedulingGroup:
        x-kindsmith-protobuf: 43
        $ref: '#/definitions/PodSchedulingGroup'
        description: Dropped, as its feature gate is off.
    x-kindsmith-unchecked: true
  PodSecurityContext:
    type: object
    description: Security settings for all containers of a Pod.
    properties:
      seLinuxOptions: { x-kindsmith-protobuf: 1, $ref: 'container.yaml#/definitions/SELinuxOptions' }
      windowsOptions:
        x-kindsmith-protobuf: 8
        $ref: container.yaml#/definitions/WindowsSecurityContextOptions
      runAsUser: { x-kindsmith-protobuf: 2, type: integer, format: int64, x-kindsmith-zero: keep }
      runAsGroup: { x-kindsmith-protobuf: 6, type: integer, format: int64, x-kindsmith-zero: keep }
      runAsNonRoot: { x-kindsmith-protobuf: 3, type: boolean, x-kindsmith-zero: keep }
      supplementalGroups:
        x-kindsmith-protobuf: 4
        type: array
        items: { type: integer, format: int64 }
        x-kubernetes-list-type: atomic
      supplementalGroupsPolicy:
        x-kindsmith-protobuf: 12
        type: string
        enum: [Merge, Strict]
        x-kindsmith-zero: keep
      fsGroup: { x-kindsmith-protobuf: 5, type: integer, format: int64, x-kindsmith-zero: keep }
      sysctls:
        x-kindsmith-protobuf: 7
        type: array
        items: { $ref: '#/definitions/Sysctl' }
        x-kubernetes-list-type: atomic
      fsGroupChangePolicy:
        x-kindsmith-protobuf: 9
        type: string
        enum: [Always, OnRootMismatch]
        x-kindsmith-zero: keep
      seccompProfile: { x-kindsmith-protobuf: 10, $ref: 'container.yaml#/definitions/SeccompProfile' }
      appArmorProfile: { x-kindsmith-protobuf: 11, $ref: 'container.yaml#/definitions/AppArmorProfile' }
      seLinuxChangePolicy: { x-kindsmith-protobuf: 13, type: string, x-kindsmith-zero: keep }
  Sysctl:
    type: object
    required: [name, value]
    properties:
      name: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      value: { x-kindsmith-protobuf: 2, type: string, x-kindsmith-zero: fill }
  Affinity:
    type: object
    description: Rules that draw a Pod to some nodes, and keep it from others.
    properties:
      nodeAffinity: { x-kindsmith-protobuf: 1, $ref: '#/definitions/NodeAffinity' }
      podAffinity: { x-kindsmith-protobuf: 2, $ref: '#/definitions/PodAffinity' }
      podAntiAffinity: { x-kindsmith-protobuf: 3, $ref: '#/definitions/PodAntiAffinity' }
  NodeAffinity:
    type: object
    properties:
      requiredDuringSchedulingIgnoredDuringExecution:
        x-kindsmith-protobuf: 1
        $ref: node-selector.yaml#/definitions/NodeSelector
      preferredDuringSchedulingIgnoredDuringExecution:
        x-kindsmith-protobuf: 2
        type: array
        items: { $ref: '#/definitions/PreferredSchedulingTerm' }
        x-kubernetes-list-type: atomic
  PreferredSchedulingTerm:
    type: object
    required: [weight, preference]
    properties:
      weight: { x-kindsmith-protobuf: 1, type: integer, format: int32, x-kindsmith-zero: fill }
      preference:
        x-kindsmith-protobuf: 2
        $ref: node-selector.yaml#/definitions/NodeSelectorTerm
        x-kindsmith-zero: fill
  PodAffinity:
    type: object
    properties:
      requiredDuringSchedulingIgnoredDuringExecution:
        x-kindsmith-protobuf: 1
        type: array
        items: { $ref: '#/definitions/PodAffinityTerm' }
        x-kubernetes-list-type: atomic
      preferredDuringSchedulingIgnoredDuringExecution:
        x-kindsmith-protobuf: 2
        type: array
        items: { $ref: '#/definitions/WeightedPodAffinityTerm' }
        x-kubernetes-list-type: atomic
  PodAffinityTerm:
    type: object
    description: Some Pods, and the node label that says what counts as near them.
    required: [topologyKey]
    properties:
      labelSelector: { x-kindsmith-protobuf: 1, $ref: 'kindsmith#/definitions/LabelSelector' }
      namespaces:
        x-kindsmith-protobuf: 2
        type: array
        items: { type: string }
        x-kubernetes-list-type: atomic
      topologyKey: { x-kindsmith-protobuf: 3, type: string, x-kindsmith-zero: fill }
      namespaceSelector: { x-kindsmith-protobuf: 4, $ref: 'kindsmith#/definitions/LabelSelector' }
      matchLabelKeys:
        x-kindsmith-protobuf: 5
        type: array
        items: { type: string }
        x-kubernetes-list-type: atomic
      mismatchLabelKeys:
        x-kindsmith-protobuf: 6
        type: array
        items: { type: string }
        x-kubernetes-list-type: atomic
  WeightedPodAffinityTerm:
    type: object
    required: [weight, podAffinityTerm]
    properties:
      weight: { x-kindsmith-protobuf: 1, type: integer, format: int32, x-kindsmith-zero: fill }
      podAffinityTerm:
        x-kindsmith-protobuf: 2
        $ref: '#/definitions/PodAffinityTerm'
        x-kindsmith-zero: fill
  PodAntiAffinity:
    type: object
    properties:
      requiredDuringSchedulingIgnoredDuringExecution:
        x-kindsmith-protobuf: 1
        type: array
        items: { $ref: '#/definitions/PodAffinityTerm' }
        x-kubernetes-list-type: atomic
      preferredDuringSchedulingIgnoredDuringExecution:
        x-kindsmith-protobuf: 2
        type: array
        items: { $ref: '#/definitions/WeightedPodAffinityTerm' }
        x-kubernetes-list-type: atomic
  Toleration:
    type: object
    description: Matches taints that a Pod puts up with.
    properties:
      key: { x-kindsmith-protobuf: 1, type: string }
      operator: { x-kindsmith-protobuf: 2, type: string, enum: [Equal, Exists, Gt, Lt] }
      value: { x-kindsmith-protobuf: 3, type: string }
      effect: { x-kindsmith-protobuf: 4, type: string, enum: [NoExecute, NoSchedule, PreferNoSchedule] }
      tolerationSeconds: { x-kindsmith-protobuf: 5, type: integer, format: int64, x-kindsmith-zero: keep }
    x-kindsmith-unchecked: true
  HostAlias:
    type: object
    description: An address and its names.
    required: [ip]
    properties:
      ip: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      hostnames:
        x-kindsmith-protobuf: 2
        type: array
        items: { type: string }
        x-kubernetes-list-type: atomic
  PodDNSConfig:
    type: object
    description: Settings for a Pod's resolver.
    properties:
      nameservers:
        x-kindsmith-protobuf: 1
        type: array
        items: { type: string }
        x-kubernetes-list-type: atomic
      searches:
        x-kindsmith-protobuf: 2
        type: array
        items: { type: string }
        x-kubernetes-list-type: atomic
      options:
        x-kindsmith-protobuf: 3
        type: array
        items: { $ref: '#/definitions/PodDNSConfigOption' }
        x-kubernetes-list-type: atomic
  PodDNSConfigOption:
    type: object
    properties:
      name: { x-kindsmith-protobuf: 1, type: string }
      value: { x-kindsmith-protobuf: 2, type: string, x-kindsmith-zero: keep }
  PodReadinessGate:
    type: object
    required: [conditionType]
    properties:
      conditionType: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
  TopologySpreadConstraint:
    type: object
    description: Limits how unevenly Pods spread over the values of a node label.
    required: [maxSkew, topologyKey, whenUnsatisfiable]
    properties:
      maxSkew: { x-kindsmith-protobuf: 1, type: integer, format: int32, x-kindsmith-zero: fill }
      topologyKey: { x-kindsmith-protobuf: 2, type: string, x-kindsmith-zero: fill }
      whenUnsatisfiable:
        x-kindsmith-protobuf: 3
        type: string
        enum: [DoNotSchedule, ScheduleAnyway]
        x-kindsmith-zero: fill
      labelSelector: { x-kindsmith-protobuf: 4, $ref: 'kindsmith#/definitions/LabelSelector' }
      minDomains: { x-kindsmith-protobuf: 5, type: integer, format: int32, x-kindsmith-zero: keep }
      nodeAffinityPolicy:
        x-kindsmith-protobuf: 6
        type: string
        enum: [Honor, Ignore]
        x-kindsmith-zero: keep
      nodeTaintsPolicy:
        x-kindsmith-protobuf: 7
        type: string
        enum: [Honor, Ignore]
        x-kindsmith-zero: keep
      matchLabelKeys:
        x-kindsmith-protobuf: 8
        type: array
        items: { type: string }
        x-kubernetes-list-type: atomic
  PodOS:
    type: object
    required: [name]
    properties:
      name: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
  PodSchedulingGate:
    type: object
    required: [name]
    properties:
      name: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
  PodResourceClaim:
    type: object
    description: Names a ResourceClaim, or a template for one.
    required: [name]
    properties:
      name: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      resourceClaimName: { x-kindsmith-protobuf: 3, type: string, x-kindsmith-zero: keep }
      resourceClaimTemplateName: { x-kindsmith-protobuf: 4, type: string, x-kindsmith-zero: keep }
  PodSchedulingGroup:
    type: object
    properties:
      podGroupName: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: keep }
