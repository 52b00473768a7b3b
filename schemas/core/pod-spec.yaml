x-kindsmith-package: io.k8s.api.core.v1
definitions:
  PodTemplateSpec:
    type: object
    properties:
      metadata: { x-kindsmith-protobuf: 1, $ref: 'kindsmith#/definitions/ObjectMeta', x-kindsmith-zero: fill }
      spec: { x-kindsmith-protobuf: 2, $ref: '#/definitions/PodSpec', x-kindsmith-zero: fill }
    x-kindsmith-unchecked: true
  PodSpec:
    type: object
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
      initContainers:
        x-kindsmith-protobuf: 20
        type: array
        items: { $ref: 'container.yaml#/definitions/Container' }
        x-kubernetes-list-map-keys: [name]
        x-kubernetes-list-type: map
        x-kubernetes-patch-merge-key: name
        x-kubernetes-patch-strategy: merge
      containers:
        x-kindsmith-protobuf: 2
        type: array
        items: { $ref: 'container.yaml#/definitions/Container' }
        x-kubernetes-list-map-keys: [name]
        x-kubernetes-list-type: map
        x-kubernetes-patch-merge-key: name
        x-kubernetes-patch-strategy: merge
        x-kindsmith-zero: fill
      ephemeralContainers:
        x-kindsmith-protobuf: 34
        type: array
        items: { $ref: 'container.yaml#/definitions/EphemeralContainer' }
        x-kubernetes-list-map-keys: [name]
        x-kubernetes-list-type: map
        x-kubernetes-patch-merge-key: name
        x-kubernetes-patch-strategy: merge
      restartPolicy:
        x-kindsmith-protobuf: 3
        type: string
        enum: [Always, Never, OnFailure]
        default: Always
      terminationGracePeriodSeconds:
        x-kindsmith-protobuf: 4
        type: integer
        format: int64
        x-kindsmith-zero: keep
        default: 30
      activeDeadlineSeconds: { x-kindsmith-protobuf: 5, type: integer, format: int64, x-kindsmith-zero: keep }
      dnsPolicy:
        x-kindsmith-protobuf: 6
        type: string
        enum: [ClusterFirst, ClusterFirstWithHostNet, Default, None]
        default: ClusterFirst
      nodeSelector:
        x-kindsmith-protobuf: 7
        type: object
        additionalProperties: { type: string }
        x-kubernetes-map-type: atomic
      serviceAccountName: { x-kindsmith-protobuf: 8, type: string }
      serviceAccount: { x-kindsmith-protobuf: 9, type: string }
      automountServiceAccountToken: { x-kindsmith-protobuf: 21, type: boolean, x-kindsmith-zero: keep }
      nodeName: { x-kindsmith-protobuf: 10, type: string }
      hostNetwork: { x-kindsmith-protobuf: 11, type: boolean }
      hostPID: { x-kindsmith-protobuf: 12, type: boolean }
      hostIPC: { x-kindsmith-protobuf: 13, type: boolean }
      shareProcessNamespace: { x-kindsmith-protobuf: 27, type: boolean, x-kindsmith-zero: keep }
      securityContext:
        x-kindsmith-protobuf: 14
        $ref: '#/definitions/PodSecurityContext'
        default: {}
      imagePullSecrets:
        x-kindsmith-protobuf: 15
        type: array
        items: { $ref: 'references.yaml#/definitions/LocalObjectReference' }
        x-kubernetes-list-map-keys: [name]
        x-kubernetes-list-type: map
        x-kubernetes-patch-merge-key: name
        x-kubernetes-patch-strategy: merge
      hostname: { x-kindsmith-protobuf: 16, type: string }
      subdomain: { x-kindsmith-protobuf: 17, type: string }
      affinity: { x-kindsmith-protobuf: 18, $ref: '#/definitions/Affinity' }
      schedulerName: { x-kindsmith-protobuf: 19, type: string, default: default-scheduler }
      tolerations:
        x-kindsmith-protobuf: 22
        type: array
        items: { $ref: '#/definitions/Toleration' }
        x-kubernetes-list-type: atomic
      hostAliases:
        x-kindsmith-protobuf: 23
        type: array
        items: { $ref: '#/definitions/HostAlias' }
        x-kubernetes-list-map-keys: [ip]
        x-kubernetes-list-type: map
        x-kubernetes-patch-merge-key: ip
        x-kubernetes-patch-strategy: merge
      priorityClassName: { x-kindsmith-protobuf: 24, type: string }
      priority: { x-kindsmith-protobuf: 25, type: integer, format: int32, x-kindsmith-zero: keep }
      dnsConfig: { x-kindsmith-protobuf: 26, $ref: '#/definitions/PodDNSConfig' }
      readinessGates:
        x-kindsmith-protobuf: 28
        type: array
        items: { $ref: '#/definitions/PodReadinessGate' }
        x-kubernetes-list-type: atomic
      runtimeClassName: { x-kindsmith-protobuf: 29, type: string, x-kindsmith-zero: keep }
      enableServiceLinks: { x-kindsmith-protobuf: 30, type: boolean, x-kindsmith-zero: keep }
      preemptionPolicy:
        x-kindsmith-protobuf: 31
        type: string
        enum: [Never, PreemptLowerPriority]
        x-kindsmith-zero: keep
      overhead:
        x-kindsmith-protobuf: 32
        type: object
        additionalProperties: { $ref: 'kindsmith#/definitions/Quantity' }
      topologySpreadConstraints:
        x-kindsmith-protobuf: 33
        type: array
        items: { $ref: '#/definitions/TopologySpreadConstraint' }
        x-kubernetes-list-map-keys: [topologyKey, whenUnsatisfiable]
        x-kubernetes-list-type: map
        x-kubernetes-patch-merge-key: topologyKey
        x-kubernetes-patch-strategy: merge
      setHostnameAsFQDN: { x-kindsmith-protobuf: 35, type: boolean, x-kindsmith-zero: keep }
      os: { x-kindsmith-protobuf: 36, $ref: '#/definitions/PodOS' }
      hostUsers: { x-kindsmith-protobuf: 37, type: boolean, x-kindsmith-zero: keep }
      schedulingGates:
        x-kindsmith-protobuf: 38
        type: array
        items: { $ref: '#/definitions/PodSchedulingGate' }
        x-kubernetes-list-map-keys: [name]
        x-kubernetes-list-type: map
        x-kubernetes-patch-merge-key: name
        x-kubernetes-patch-strategy: merge
      resourceClaims:
        x-kindsmith-protobuf: 39
        type: array
        items: { $ref: '#/definitions/PodResourceClaim' }
        x-kubernetes-list-map-keys: [name]
        x-kubernetes-list-type: map
        x-kubernetes-patch-merge-key: name
        x-kubernetes-patch-strategy: merge,retainKeys
      resources: { x-kindsmith-protobuf: 40, $ref: 'container.yaml#/definitions/ResourceRequirements' }
      hostnameOverride: { x-kindsmith-protobuf: 41, type: string, x-kindsmith-zero: keep }
      schedulingGroup: { x-kindsmith-protobuf: 43, $ref: '#/definitions/PodSchedulingGroup' }
    x-kindsmith-unchecked: true
  PodSecurityContext:
    type: object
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
    properties:
      key: { x-kindsmith-protobuf: 1, type: string }
      operator: { x-kindsmith-protobuf: 2, type: string, enum: [Equal, Exists, Gt, Lt] }
      value: { x-kindsmith-protobuf: 3, type: string }
      effect: { x-kindsmith-protobuf: 4, type: string, enum: [NoExecute, NoSchedule, PreferNoSchedule] }
      tolerationSeconds: { x-kindsmith-protobuf: 5, type: integer, format: int64, x-kindsmith-zero: keep }
    x-kindsmith-unchecked: true
  HostAlias:
    type: object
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
    required: [name]
    properties:
      name: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      resourceClaimName: { x-kindsmith-protobuf: 3, type: string, x-kindsmith-zero: keep }
      resourceClaimTemplateName: { x-kindsmith-protobuf: 4, type: string, x-kindsmith-zero: keep }
  PodSchedulingGroup:
    type: object
    properties:
      podGroupName: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: keep }
