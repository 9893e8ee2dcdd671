# Hands the grants to the migration job in ../kubernetes.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
configMapGenerator:
  - name: grants
    files: [grants.sql, service-grants.sql]
