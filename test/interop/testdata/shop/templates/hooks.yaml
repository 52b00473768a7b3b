apiVersion: v1
kind: ConfigMap
metadata:
  name: receipt
  annotations:
    helm.sh/hook: post-install,post-upgrade,post-rollback
data:
  image: {{ .Values.image }}
---
# Helm keeps what a hook made. This one takes the receipt's place, and then goes.
apiVersion: v1
kind: ConfigMap
metadata:
  name: receipt
  annotations:
    helm.sh/hook: post-delete
    helm.sh/hook-delete-policy: before-hook-creation,hook-succeeded
