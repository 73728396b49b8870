# One receiver, two workers and Redis. The App's credentials come from .env; see docs/operating.md.
x-app: &app
  build: .
  env_file: .env
  restart: unless-stopped
  # Longer than TYPEMEND_DRAIN_SECONDS.
  stop_grace_period: 75s
  cap_drop: [ALL]
  depends_on:
    redis:
      condition: service_healthy

services:
  serve:
    <<: *app
    command: serve
    environment:
      REDIS_URL: redis://redis:6379
      # The process that faces the internet builds nothing.
      TYPEMEND_CONCURRENCY: "0"
    ports: ["127.0.0.1:3000:3000"]
    volumes: ["serve-data:/data"]

  worker:
    <<: *app
    command: worker
    environment:
      REDIS_URL: redis://redis:6379
    deploy:
      replicas: 2
    # Docker's default profiles forbid the user namespaces and mounts that bubblewrap makes.
    security_opt: ["seccomp=unconfined", "apparmor=unconfined", "no-new-privileges=true"]
    pids_limit: 4096
    volumes: ["worker-data:/data"]

  redis:
    image: redis:7-alpine
    command: redis-server --appendonly yes --maxmemory-policy noeviction
    restart: unless-stopped
    healthcheck:
      test: ["CMD", "redis-cli", "ping"]
      interval: 5s
    volumes: ["redis-data:/data"]

volumes:
  serve-data:
  worker-data:
  redis-data:
