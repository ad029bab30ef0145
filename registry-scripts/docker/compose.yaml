# A farm on one Docker host. In an unpacked distribution:
#   bin/renderfarm certs tls
#   export COMPOSE_FILE=registry-scripts/docker/compose.yaml RENDERFARM_USER=$(id -u):$(id -g)
#   docker compose up -d --build --scale worker=4
#   docker compose run --rm client submit examples/photos -o out --size 800
# The client works in the distribution's folder, or in RENDERFARM_WORK.
x-member: &member
  image: renderfarm
  # The credentials are private to their owner, who should also own the results.
  user: ${RENDERFARM_USER:?set it to your user and group IDs}
  environment:
    RENDERFARM_REGISTRY: registry
    RENDERFARM_TLS: /tls
  volumes:
    - ../../tls:/tls:ro

services:
  registry:
    <<: *member
    build:
      context: ../..
      dockerfile: registry-scripts/docker/Dockerfile
    command: [registry]
    volumes:
      - ../../tls:/tls:ro
      - history:/state
    restart: unless-stopped
    healthcheck:
      test: [CMD, renderfarm, status, --check=0]
      interval: 30s
      timeout: 20s

  worker:
    <<: *member
    command: [worker, --port, "1100", --bind, 0.0.0.0, --slots, "2"]
    depends_on: [registry]
    restart: on-failure
    stop_grace_period: 2m
    healthcheck:
      test: [CMD, renderfarm, status, --worker, "127.0.0.1:1100", --check]
      interval: 30s
      timeout: 20s

  client:
    <<: *member
    profiles: [client]
    command: [status]
    volumes:
      - ../../tls:/tls:ro
      - ${RENDERFARM_WORK:-../..}:/data

volumes:
  history:
