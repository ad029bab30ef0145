# Workers. Clients dial their pod addresses, so they must run inside the cluster too.
# Scale at any time: kubectl scale deployment renderfarm-worker --replicas=20
apiVersion: apps/v1
kind: Deployment
metadata:
  name: renderfarm-worker
spec:
  replicas: 4
  selector:
    matchLabels:
      app: renderfarm-worker
  template:
    metadata:
      labels:
        app: renderfarm-worker
    spec:
      # SIGTERM drains a worker: it has this long to finish what it is running.
      terminationGracePeriodSeconds: 120
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        fsGroup: 1000
      containers:
        - name: worker
          image: renderfarm:0.1.0
          args: [worker, --name, $(POD_NAME), --bind, 0.0.0.0, --port, "1100", --slots, "2"]
          env:
            - {name: RENDERFARM_REGISTRY, value: renderfarm-registry}
            - {name: RENDERFARM_TLS, value: /tls}
            - name: POD_NAME
              valueFrom:
                fieldRef: {fieldPath: metadata.name}
          ports:
            - containerPort: 1100
          # No probe asks the registry, so that its absence restarts no worker.
          startupProbe:
            tcpSocket: {port: 1100}
            periodSeconds: 2
            failureThreshold: 60
          readinessProbe:
            tcpSocket: {port: 1100}
          livenessProbe:
            exec:
              command: [renderfarm, status, --worker, "127.0.0.1:1100", --check]
            periodSeconds: 30
            timeoutSeconds: 20
            failureThreshold: 4
          resources:
            requests: {cpu: "2", memory: 2Gi}
            limits: {memory: 2Gi}
          volumeMounts:
            - {name: tls, mountPath: /tls, readOnly: true}
      volumes:
        - name: tls
          secret: {secretName: renderfarm-tls, defaultMode: 288} # 0440
