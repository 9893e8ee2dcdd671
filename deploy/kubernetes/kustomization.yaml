apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
namespace: trmarket
resources:
  - ../postgres
  - migrate.yaml
  - bids.yaml
  - clearing.yaml
  - deposits.yaml
  - settlement.yaml
  - ingress.yaml
patches:
  - {path: every-service.yaml, target: {kind: Deployment}}
configMapGenerator:
  - {name: settings, envs: [settings.env]}
images:
  - {name: trmarket, newName: trmarket, newTag: 0.2.0}
