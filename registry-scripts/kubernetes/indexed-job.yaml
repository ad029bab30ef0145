# One job in 8 shards, with no registry. The claim 'renderfarm-data' must be ReadWriteMany.
# A pod that is replaced continues its shard. Keep 'completions' and the number after the slash the same.
apiVersion: batch/v1
kind: Job
metadata:
  name: renderfarm-job
spec:
  completionMode: Indexed
  completions: 8
  parallelism: 8
  backoffLimitPerIndex: 3
  podReplacementPolicy: Failed
  # Trying again mends neither a bad picture (1) nor a bad job (2).
  podFailurePolicy:
    rules:
      - action: Ignore
        onPodConditions:
          - {type: DisruptionTarget, status: "True"}
      - action: FailIndex
        onExitCodes: {operator: In, values: [1]}
      - action: FailJob
        onExitCodes: {operator: In, values: [2]}
  template:
    spec:
      restartPolicy: Never
      automountServiceAccountToken: false
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        fsGroup: 1000
      containers:
        - name: submit
          image: renderfarm:0.1.0
          args: [submit, /data/photos, -o, /data/out, --size, "800", --slots, "2", --shard, $(SHARD)/8]
          env:
            - name: SHARD
              valueFrom:
                fieldRef:
                  fieldPath: metadata.annotations['batch.kubernetes.io/job-completion-index']
          resources:
            requests: {cpu: "2", memory: 2Gi}
            limits: {memory: 2Gi}
          volumeMounts:
            - {name: data, mountPath: /data}
      volumes:
        - name: data
          persistentVolumeClaim: {claimName: renderfarm-data}
