# The controller must take bodies of 32 MiB, pass event streams unbuffered, and never send a write
# again once a replica may have received it. How to say so differs between controllers.
apiVersion: networking.k8s.io/v1
kind: Ingress
metadata: {name: trmarket}
spec:
  tls:
    - {hosts: [trmarket.example], secretName: tls}
  rules:
    - host: trmarket.example
      http:
        paths:
          - path: /v1/bids
            pathType: Prefix
            backend: {service: {name: bids, port: {name: http}}}
          - path: /v1/clearing
            pathType: Prefix
            backend: {service: {name: clearing, port: {name: http}}}
          - path: /v1/deposits
            pathType: Prefix
            backend: {service: {name: deposits, port: {name: http}}}
          - path: /v1/settlement
            pathType: Prefix
            backend: {service: {name: settlement, port: {name: http}}}
          - path: /
            pathType: Prefix
            backend: {service: {name: deposits, port: {name: http}}}
