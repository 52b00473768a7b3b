x-kindsmith-package: io.k8s.api.core.v1
definitions:
  Container:
    type: object
    description: One program of a Pod, run from an image.
    required: [name]
    properties:
      name:
        x-kindsmith-protobuf: 1
        type: string
        x-kindsmith-zero: fill
        description: A DNS label that no other container of the Pod has.
      image: { x-kindsmith-protobuf: 2, type: string, description: The image to run. }
      command:
        x-kindsmith-protobuf: 3
        type: array
        items: { type: string }
        x-kubernetes-list-type: atomic
        description: Replaces the image's entry point.
      args:
        x-kindsmith-protobuf: 4
        type: array
        items: { type: string }
        x-kubernetes-list-type: atomic
        description: Replaces the image's arguments.
      workingDir:
        x-kindsmith-protobuf: 5
        type: string
        description: The folder in which the command starts.
      ports:
        x-kindsmith-protobuf: 6
        type: array
        items: { $ref: '#/definitions/ContainerPort' }
        x-kubernetes-list-map-keys: [containerPort, protocol]
        x-kubernetes-list-type: map
        x-kubernetes-patch-merge-key: containerPort
        x-kubernetes-patch-strategy: merge
        description: The ports on which it listens.
      envFrom:
        x-kindsmith-protobuf: 19
        type: array
        items: { $ref: '#/definitions/EnvFromSource' }
        x-kubernetes-list-type: atomic
        description: ConfigMaps and Secrets whose keys all become variables.
      env:
        x-kindsmith-protobuf: 7
        type: array
        items: { $ref: '#/definitions/EnvVar' }
        x-kubernetes-list-map-keys: [name]
        x-kubernetes-list-type: map
        x-kubernetes-patch-merge-key: name
        x-kubernetes-patch-strategy: merge
        description: Its environment variables.
      resources:
        x-kindsmith-protobuf: 8
        $ref: '#/definitions/ResourceRequirements'
        x-kindsmith-zero: fill
        description: What it requests, and the most that it may use.
      resizePolicy:
        x-kindsmith-protobuf: 23
        type: array
        items: { $ref: '#/definitions/ContainerResizePolicy' }
        x-kubernetes-list-type: atomic
        description: Whether a change of each resource restarts it.
      restartPolicy:
        x-kindsmith-protobuf: 24
        type: string
        x-kindsmith-zero: keep
        description: Overrides the Pod's policy. `Always` makes an init container a sidecar.
      restartPolicyRules:
        x-kindsmith-protobuf: 25
        type: array
        items: { $ref: '#/definitions/ContainerRestartRule' }
        x-kubernetes-list-type: atomic
        description: Exit codes that lead to a restart, whatever the policy.
      volumeMounts:
        x-kindsmith-protobuf: 9
        type: array
        items: { $ref: '#/definitions/VolumeMount' }
        x-kubernetes-list-map-keys: [mountPath]
        x-kubernetes-list-type: map
        x-kubernetes-patch-merge-key: mountPath
        x-kubernetes-patch-strategy: merge
        description: Volumes that it sees as folders.
      volumeDevices:
        x-kindsmith-protobuf: 21
        type: array
        items: { $ref: '#/definitions/VolumeDevice' }
        x-kubernetes-list-map-keys: [devicePath]
        x-kubernetes-list-type: map
        x-kubernetes-patch-merge-key: devicePath
        x-kubernetes-patch-strategy: merge
        description: Volumes that it sees as block devices.
      livenessProbe:
        x-kindsmith-protobuf: 10
        $ref: '#/definitions/Probe'
        description: Restarts it on failure.
      readinessProbe:
        x-kindsmith-protobuf: 11
        $ref: '#/definitions/Probe'
        description: Keeps traffic from the Pod while it fails.
      startupProbe:
        x-kindsmith-protobuf: 22
        $ref: '#/definitions/Probe'
        description: Holds the other probes back until it passes.
      lifecycle:
        x-kindsmith-protobuf: 12
        $ref: '#/definitions/Lifecycle'
        description: What to run after it starts and before it stops.
      terminationMessagePath:
        x-kindsmith-protobuf: 13
        type: string
        default: /dev/termination-log
        description: The file in which it may say why it ended.
      terminationMessagePolicy:
        x-kindsmith-protobuf: 20
        type: string
        enum: [FallbackToLogsOnError, File]
        default: File
        description: Whether the end of the log may stand in for that file.
      imagePullPolicy:
        x-kindsmith-protobuf: 14
        type: string
        enum: [Always, IfNotPresent, Never]
        description: When to pull the image; by default `Always` for the tag `latest`, or else `IfNotPresent`.
      securityContext:
        x-kindsmith-protobuf: 15
        $ref: '#/definitions/SecurityContext'
        description: Its user and privileges, which override the Pod's.
      stdin: { x-kindsmith-protobuf: 16, type: boolean, description: Keeps standard input open. }
      stdinOnce:
        x-kindsmith-protobuf: 17
        type: boolean
        description: Closes standard input when the first client leaves.
      tty: { x-kindsmith-protobuf: 18, type: boolean, description: Gives it a terminal. }
  ContainerPort:
    type: object
    description: A port on which a container listens.
    required: [containerPort]
    properties:
      name: { x-kindsmith-protobuf: 1, type: string }
      hostPort: { x-kindsmith-protobuf: 2, type: integer, format: int32 }
      containerPort: { x-kindsmith-protobuf: 3, type: integer, format: int32, x-kindsmith-zero: fill }
      protocol: { x-kindsmith-protobuf: 4, type: string, enum: [SCTP, TCP, UDP], default: TCP }
      hostIP: { x-kindsmith-protobuf: 5, type: string }
  EnvFromSource:
    type: object
    description: A ConfigMap or a Secret whose keys become variables.
    properties:
      prefix: { x-kindsmith-protobuf: 1, type: string }
      configMapRef: { x-kindsmith-protobuf: 2, $ref: '#/definitions/ConfigMapEnvSource' }
      secretRef: { x-kindsmith-protobuf: 3, $ref: '#/definitions/SecretEnvSource' }
  ConfigMapEnvSource:
    type: object
    properties:
      name: { x-kindsmith-protobuf: [1, 1], type: string }
      optional: { x-kindsmith-protobuf: 2, type: boolean, x-kindsmith-zero: keep }
  SecretEnvSource:
    type: object
    properties:
      name: { x-kindsmith-protobuf: [1, 1], type: string }
      optional: { x-kindsmith-protobuf: 2, type: boolean, x-kindsmith-zero: keep }
  EnvVar:
    type: object
    description: An environment variable, with a value or a source for one.
    required: [name]
    properties:
      name: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      value: { x-kindsmith-protobuf: 2, type: string }
      valueFrom: { x-kindsmith-protobuf: 3, $ref: '#/definitions/EnvVarSource' }
  EnvVarSource:
    type: object
    properties:
      fieldRef: { x-kindsmith-protobuf: 1, $ref: 'references.yaml#/definitions/ObjectFieldSelector' }
      resourceFieldRef:
        x-kindsmith-protobuf: 2
        $ref: references.yaml#/definitions/ResourceFieldSelector
      configMapKeyRef: { x-kindsmith-protobuf: 3, $ref: '#/definitions/ConfigMapKeySelector' }
      secretKeyRef: { x-kindsmith-protobuf: 4, $ref: '#/definitions/SecretKeySelector' }
      fileKeyRef: { x-kindsmith-protobuf: 5, $ref: '#/definitions/FileKeySelector' }
  ConfigMapKeySelector:
    type: object
    required: [key]
    x-kubernetes-map-type: atomic
    properties:
      name: { x-kindsmith-protobuf: [1, 1], type: string }
      key: { x-kindsmith-protobuf: 2, type: string, x-kindsmith-zero: fill }
      optional: { x-kindsmith-protobuf: 3, type: boolean, x-kindsmith-zero: keep }
  SecretKeySelector:
    type: object
    required: [key]
    x-kubernetes-map-type: atomic
    properties:
      name: { x-kindsmith-protobuf: [1, 1], type: string }
      key: { x-kindsmith-protobuf: 2, type: string, x-kindsmith-zero: fill }
      optional: { x-kindsmith-protobuf: 3, type: boolean, x-kindsmith-zero: keep }
  FileKeySelector:
    type: object
    required: [volumeName, path, key]
    x-kubernetes-map-type: atomic
    properties:
      volumeName: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      path: { x-kindsmith-protobuf: 2, type: string, x-kindsmith-zero: fill }
      key: { x-kindsmith-protobuf: 3, type: string, x-kindsmith-zero: fill }
      optional: { x-kindsmith-protobuf: 4, type: boolean, default: false, x-kindsmith-zero: keep }
  ResourceRequirements:
    type: object
    description: Amounts of CPU, memory and other resources.
    properties:
      limits:
        x-kindsmith-protobuf: 1
        type: object
        additionalProperties: { $ref: 'kindsmith#/definitions/Quantity' }
        description: The most that may be used.
      requests:
        x-kindsmith-protobuf: 2
        type: object
        additionalProperties: { $ref: 'kindsmith#/definitions/Quantity' }
        description: What the scheduler sets aside.
      claims:
        x-kindsmith-protobuf: 3
        type: array
        items: { $ref: '#/definitions/ResourceClaim' }
        x-kubernetes-list-map-keys: [name]
        x-kubernetes-list-type: map
        description: Those of the Pod's `resourceClaims` that are used.
  ResourceClaim:
    type: object
    required: [name]
    properties:
      name: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      request: { x-kindsmith-protobuf: 2, type: string }
  ContainerResizePolicy:
    type: object
    required: [resourceName, restartPolicy]
    properties:
      resourceName: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      restartPolicy: { x-kindsmith-protobuf: 2, type: string, x-kindsmith-zero: fill }
  ContainerRestartRule:
    type: object
    required: [action]
    properties:
      action: { x-kindsmith-protobuf: 1, type: string }
      exitCodes: { x-kindsmith-protobuf: 2, $ref: '#/definitions/ContainerRestartRuleOnExitCodes' }
  ContainerRestartRuleOnExitCodes:
    type: object
    required: [operator]
    properties:
      operator: { x-kindsmith-protobuf: 1, type: string }
      values:
        x-kindsmith-protobuf: 2
        type: array
        items: { type: integer, format: int32 }
        x-kubernetes-list-type: set
  VolumeMount:
    type: object
    description: Where a volume appears in a container.
    required: [name, mountPath]
    properties:
      name: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      readOnly: { x-kindsmith-protobuf: 2, type: boolean }
      recursiveReadOnly: { x-kindsmith-protobuf: 7, type: string, x-kindsmith-zero: keep }
      mountPath: { x-kindsmith-protobuf: 3, type: string, x-kindsmith-zero: fill }
      subPath: { x-kindsmith-protobuf: 4, type: string }
      mountPropagation:
        x-kindsmith-protobuf: 5
        type: string
        enum: [Bidirectional, HostToContainer, None]
        x-kindsmith-zero: keep
      subPathExpr: { x-kindsmith-protobuf: 6, type: string }
  VolumeDevice:
    type: object
    required: [name, devicePath]
    properties:
      name: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      devicePath: { x-kindsmith-protobuf: 2, type: string, x-kindsmith-zero: fill }
  Probe:
    type: object
    description: A repeated check of a container's health, by one handler.
    properties:
      exec: { x-kindsmith-protobuf: [1, 1], $ref: '#/definitions/ExecAction' }
      httpGet: { x-kindsmith-protobuf: [1, 2], $ref: '#/definitions/HTTPGetAction' }
      tcpSocket: { x-kindsmith-protobuf: [1, 3], $ref: '#/definitions/TCPSocketAction' }
      grpc: { x-kindsmith-protobuf: [1, 4], $ref: '#/definitions/GRPCAction' }
      initialDelaySeconds: { x-kindsmith-protobuf: 2, type: integer, format: int32 }
      timeoutSeconds: { x-kindsmith-protobuf: 3, type: integer, format: int32, default: 1 }
      periodSeconds: { x-kindsmith-protobuf: 4, type: integer, format: int32, default: 10 }
      successThreshold: { x-kindsmith-protobuf: 5, type: integer, format: int32, default: 1 }
      failureThreshold: { x-kindsmith-protobuf: 6, type: integer, format: int32, default: 3 }
      terminationGracePeriodSeconds:
        x-kindsmith-protobuf: 7
        type: integer
        format: int64
        x-kindsmith-zero: keep
  ExecAction:
    type: object
    properties:
      command:
        x-kindsmith-protobuf: 1
        type: array
        items: { type: string }
        x-kubernetes-list-type: atomic
  HTTPGetAction:
    type: object
    required: [port]
    properties:
      path: { x-kindsmith-protobuf: 1, type: string, default: / }
      port: { x-kindsmith-protobuf: 2, $ref: 'kindsmith#/definitions/IntOrString', x-kindsmith-zero: fill }
      host: { x-kindsmith-protobuf: 3, type: string }
      scheme: { x-kindsmith-protobuf: 4, type: string, enum: [HTTP, HTTPS], default: HTTP }
      httpHeaders:
        x-kindsmith-protobuf: 5
        type: array
        items: { $ref: '#/definitions/HTTPHeader' }
        x-kubernetes-list-type: atomic
  HTTPHeader:
    type: object
    required: [name, value]
    properties:
      name: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: fill }
      value: { x-kindsmith-protobuf: 2, type: string, x-kindsmith-zero: fill }
  TCPSocketAction:
    type: object
    required: [port]
    properties:
      port: { x-kindsmith-protobuf: 1, $ref: 'kindsmith#/definitions/IntOrString', x-kindsmith-zero: fill }
      host: { x-kindsmith-protobuf: 2, type: string }
  GRPCAction:
    type: object
    required: [port]
    properties:
      port: { x-kindsmith-protobuf: 1, type: integer, format: int32, x-kindsmith-zero: fill }
      service: { x-kindsmith-protobuf: 2, type: string, default: '', x-kindsmith-zero: keep }
  Lifecycle:
    type: object
    description: What runs as a container starts and stops.
    properties:
      postStart: { x-kindsmith-protobuf: 1, $ref: '#/definitions/LifecycleHandler' }
      preStop: { x-kindsmith-protobuf: 2, $ref: '#/definitions/LifecycleHandler' }
      stopSignal:
        x-kindsmith-protobuf: 3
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
  LifecycleHandler:
    type: object
    properties:
      exec: { x-kindsmith-protobuf: 1, $ref: '#/definitions/ExecAction' }
      httpGet: { x-kindsmith-protobuf: 2, $ref: '#/definitions/HTTPGetAction' }
      tcpSocket: { x-kindsmith-protobuf: 3, $ref: '#/definitions/TCPSocketAction' }
      sleep: { x-kindsmith-protobuf: 4, $ref: '#/definitions/SleepAction' }
  SleepAction:
    type: object
    required: [seconds]
    properties:
      seconds: { x-kindsmith-protobuf: 1, type: integer, format: int64, x-kindsmith-zero: fill }
  SecurityContext:
    type: object
    description: The user and privileges of one container.
    properties:
      capabilities: { x-kindsmith-protobuf: 1, $ref: '#/definitions/Capabilities' }
      privileged: { x-kindsmith-protobuf: 2, type: boolean, x-kindsmith-zero: keep }
      seLinuxOptions: { x-kindsmith-protobuf: 3, $ref: '#/definitions/SELinuxOptions' }
      windowsOptions: { x-kindsmith-protobuf: 10, $ref: '#/definitions/WindowsSecurityContextOptions' }
      runAsUser: { x-kindsmith-protobuf: 4, type: integer, format: int64, x-kindsmith-zero: keep }
      runAsGroup: { x-kindsmith-protobuf: 8, type: integer, format: int64, x-kindsmith-zero: keep }
      runAsNonRoot: { x-kindsmith-protobuf: 5, type: boolean, x-kindsmith-zero: keep }
      readOnlyRootFilesystem: { x-kindsmith-protobuf: 6, type: boolean, x-kindsmith-zero: keep }
      allowPrivilegeEscalation: { x-kindsmith-protobuf: 7, type: boolean, x-kindsmith-zero: keep }
      procMount: { x-kindsmith-protobuf: 9, type: string, enum: [Default, Unmasked], x-kindsmith-zero: keep }
      seccompProfile: { x-kindsmith-protobuf: 11, $ref: '#/definitions/SeccompProfile' }
      appArmorProfile: { x-kindsmith-protobuf: 12, $ref: '#/definitions/AppArmorProfile' }
  Capabilities:
    type: object
    properties:
      add: { x-kindsmith-protobuf: 1, type: array, items: { type: string }, x-kubernetes-list-type: atomic }
      drop: { x-kindsmith-protobuf: 2, type: array, items: { type: string }, x-kubernetes-list-type: atomic }
  SELinuxOptions:
    type: object
    properties:
      user: { x-kindsmith-protobuf: 1, type: string }
      role: { x-kindsmith-protobuf: 2, type: string }
      type: { x-kindsmith-protobuf: 3, type: string }
      level: { x-kindsmith-protobuf: 4, type: string }
  WindowsSecurityContextOptions:
    type: object
    properties:
      gmsaCredentialSpecName: { x-kindsmith-protobuf: 1, type: string, x-kindsmith-zero: keep }
      gmsaCredentialSpec: { x-kindsmith-protobuf: 2, type: string, x-kindsmith-zero: keep }
      runAsUserName: { x-kindsmith-protobuf: 3, type: string, x-kindsmith-zero: keep }
      hostProcess: { x-kindsmith-protobuf: 4, type: boolean, x-kindsmith-zero: keep }
  SeccompProfile:
    type: object
    required: [type]
    properties:
      type:
        x-kindsmith-protobuf: 1
        type: string
        enum: [Localhost, RuntimeDefault, Unconfined]
        x-kindsmith-zero: fill
      localhostProfile: { x-kindsmith-protobuf: 2, type: string, x-kindsmith-zero: keep }
  AppArmorProfile:
    type: object
    required: [type]
    properties:
      type:
        x-kindsmith-protobuf: 1
        type: string
        enum: [Localhost, RuntimeDefault, Unconfined]
        x-kindsmith-zero: fill
      localhostProfile: { x-kindsmith-protobuf: 2, type: string, x-kindsmith-zero: keep }
  EphemeralContainer:
    type: object
    description: A container that is added to a running Pod, to debug it.
    required: [name]
    properties:
      name: { x-kindsmith-protobuf: [1, 1], type: string, x-kindsmith-zero: fill }
      image: { x-kindsmith-protobuf: [1, 2], type: string }
      command:
        x-kindsmith-protobuf: [1, 3]
        type: array
        items: { type: string }
        x-kubernetes-list-type: atomic
      args:
        x-kindsmith-protobuf: [1, 4]
        type: array
        items: { type: string }
        x-kubernetes-list-type: atomic
      workingDir: { x-kindsmith-protobuf: [1, 5], type: string }
      ports:
        x-kindsmith-protobuf: [1, 6]
        type: array
        items: { $ref: '#/definitions/ContainerPort' }
        x-kubernetes-list-map-keys: [containerPort, protocol]
        x-kubernetes-list-type: map
        x-kubernetes-patch-merge-key: containerPort
        x-kubernetes-patch-strategy: merge
      envFrom:
        x-kindsmith-protobuf: [1, 19]
        type: array
        items: { $ref: '#/definitions/EnvFromSource' }
        x-kubernetes-list-type: atomic
      env:
        x-kindsmith-protobuf: [1, 7]
        type: array
        items: { $ref: '#/definitions/EnvVar' }
        x-kubernetes-list-map-keys: [name]
        x-kubernetes-list-type: map
        x-kubernetes-patch-merge-key: name
        x-kubernetes-patch-strategy: merge
      resources:
        x-kindsmith-protobuf: [1, 8]
        $ref: '#/definitions/ResourceRequirements'
        x-kindsmith-zero: fill
      resizePolicy:
        x-kindsmith-protobuf: [1, 23]
        type: array
        items: { $ref: '#/definitions/ContainerResizePolicy' }
        x-kubernetes-list-type: atomic
      restartPolicy: { x-kindsmith-protobuf: [1, 24], type: string, x-kindsmith-zero: keep }
      restartPolicyRules:
        x-kindsmith-protobuf: [1, 25]
        type: array
        items: { $ref: '#/definitions/ContainerRestartRule' }
        x-kubernetes-list-type: atomic
      volumeMounts:
        x-kindsmith-protobuf: [1, 9]
        type: array
        items: { $ref: '#/definitions/VolumeMount' }
        x-kubernetes-list-map-keys: [mountPath]
        x-kubernetes-list-type: map
        x-kubernetes-patch-merge-key: mountPath
        x-kubernetes-patch-strategy: merge
      volumeDevices:
        x-kindsmith-protobuf: [1, 21]
        type: array
        items: { $ref: '#/definitions/VolumeDevice' }
        x-kubernetes-list-map-keys: [devicePath]
        x-kubernetes-list-type: map
        x-kubernetes-patch-merge-key: devicePath
        x-kubernetes-patch-strategy: merge
      livenessProbe: { x-kindsmith-protobuf: [1, 10], $ref: '#/definitions/Probe' }
      readinessProbe: { x-kindsmith-protobuf: [1, 11], $ref: '#/definitions/Probe' }
      startupProbe: { x-kindsmith-protobuf: [1, 22], $ref: '#/definitions/Probe' }
      lifecycle: { x-kindsmith-protobuf: [1, 12], $ref: '#/definitions/Lifecycle' }
      terminationMessagePath:
        x-kindsmith-protobuf: [1, 13]
        type: string
        default: /dev/termination-log
      terminationMessagePolicy:
        x-kindsmith-protobuf: [1, 20]
        type: string
        enum: [FallbackToLogsOnError, File]
        default: File
      imagePullPolicy: { x-kindsmith-protobuf: [1, 14], type: string, enum: [Always, IfNotPresent, Never] }
      securityContext: { x-kindsmith-protobuf: [1, 15], $ref: '#/definitions/SecurityContext' }
      stdin: { x-kindsmith-protobuf: [1, 16], type: boolean }
      stdinOnce: { x-kindsmith-protobuf: [1, 17], type: boolean }
      tty: { x-kindsmith-protobuf: [1, 18], type: boolean }
      targetContainerName:
        x-kindsmith-protobuf: 2
        type: string
        description: The container whose namespaces it joins.
