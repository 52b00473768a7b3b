apiVersion: flags.example.com/v1
kind: Evaluation
spec: { flag: dark-mode, user: ada }
