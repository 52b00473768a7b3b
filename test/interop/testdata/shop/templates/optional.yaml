{{- if .Values.debug }}
apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: debugger
spec:
  selector:
    matchLabels: { app: debugger }
  template:
    metadata:
      labels: { app: debugger }
    spec:
      containers: [{ name: debugger, image: debugger }]
{{- end }}
---
{{- if .Values.reports }}
apiVersion: batch/v1
kind: CronJob
metadata:
  name: reports
spec:
  schedule: '@daily'
  suspend: true
  jobTemplate:
    spec:
      template:
        spec:
          restartPolicy: Never
          containers: [{ name: reports, image: reports }]
{{- end }}
