apiVersion: flags.example.com/v1
kind: Segment
metadata:
  name: testers
spec:
  users: [Grace, ada, grace]
