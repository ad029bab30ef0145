# The registry. One replica is enough: running jobs go on while it is replaced. Its volume holds only the history of
# ended jobs; on a cluster with no default storage class, name one in the claim, or put "emptyDir: {}" in its place.
# First: renderfarm certs tls && kubectl create secret generic renderfarm-tls --from-file=tls
apiVersion: v1
kind: Service
metadata:
  name: renderfarm-registry
spec:
  selector:
    app: renderfarm-registry
  ports:
    - port: 1099
---
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: renderfarm-history
spec:
  accessModes: [ReadWriteOnce]
  resources:
    requests: {storage: 1Gi}
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: renderfarm-registry
spec:
  replicas: 1
  # Two at once would each see half of the farm.
  strategy:
    type: Recreate
  selector:
    matchLabels:
      app: renderfarm-registry
  template:
    metadata:
      labels:
        app: renderfarm-registry
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        fsGroup: 1000
      containers:
        - name: registry
          image: renderfarm:0.1.0
          args: [registry, --advertise, renderfarm-registry, --history, /state/history.jsonl]
          env:
            - {name: RENDERFARM_TLS, value: /tls}
          ports:
            - containerPort: 1099
          readinessProbe:
            tcpSocket: {port: 1099}
            periodSeconds: 2
          livenessProbe:
            exec:
              command: [renderfarm, status, --registry, 127.0.0.1, --check=0]
            initialDelaySeconds: 20
            periodSeconds: 30
            timeoutSeconds: 20
          resources:
            requests: {cpu: 200m, memory: 512Mi}
            limits: {memory: 512Mi}
          volumeMounts:
            - {name: tls, mountPath: /tls, readOnly: true}
            - {name: history, mountPath: /state}
      volumes:
        - name: history
          persistentVolumeClaim: {claimName: renderfarm-history}
        - name: tls
          secret: {secretName: renderfarm-tls, defaultMode: 288} # 0440
