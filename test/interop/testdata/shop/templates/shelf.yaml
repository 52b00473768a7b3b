apiVersion: helm.example.com/v1
kind: Shelf
metadata:
  name: front
spec:
  slots: {{ .Values.replicas }}
