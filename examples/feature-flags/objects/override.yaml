apiVersion: flags.example.com/v1
kind: Override
metadata:
  name: ada-prefers-light
spec: { flag: dark-mode, user: ada, enabled: false }
