# Migrates, then grants. A service that starts before it is done exits, and is restarted.
apiVersion: batch/v1
kind: Job
metadata: {name: migrate}
spec:
  backoffLimit: 4
  template:
    spec:
      restartPolicy: Never
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 10001
        seccompProfile: {type: RuntimeDefault}
      initContainers:
        - name: migrate
          image: trmarket
          args: [migrate]
          envFrom: [{configMapRef: {name: settings}}]
          env:
            - {name: PGUSER, value: tr_owner}
            - name: PGPASSWORD
              valueFrom: {secretKeyRef: {name: passwords, key: OWNER_PASSWORD}}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
      containers:
        - name: grants
          image: postgres:17
          command: [psql, --file, /sql/grants.sql, $(TRMARKET_BIDS_DATABASE_URL)]
          envFrom: [{configMapRef: {name: settings}}]
          env:
            - {name: PGUSER, value: tr_owner}
            - name: PGPASSWORD
              valueFrom: {secretKeyRef: {name: passwords, key: OWNER_PASSWORD}}
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: {drop: [ALL]}
          volumeMounts:
            - {name: sql, mountPath: /sql, readOnly: true}
      volumes:
        - {name: sql, configMap: {name: grants}}
