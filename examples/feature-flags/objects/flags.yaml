apiVersion: flags.example.com/v1
kind: Flag
metadata:
  name: dark-mode
spec:
  owner: { team: design }
  rollout: { to: Segment, segment: testers }
---
apiVersion: flags.example.com/v1beta1
kind: Flag
metadata:
  name: one-click-checkout
spec:
  team: payments
  rollout: { to: Share, percent: 25 }
