# A starting point that has not been run. docs/deployment.md has the settings and the cluster.
name: flow-frontier

x-common: &common
  image: flow-frontier:1.1.0
  # Use the image that is loaded, or else build it: an air-gapped host asks no registry.
  pull_policy: never
  restart: unless-stopped
  init: true
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  logging:
    driver: local

x-dask: &dask
  <<: *common
  profiles: [cluster]
  # Dask runs whatever it is sent, so it gets a network that reaches nothing else.
  networks: [cluster]
  healthcheck:
    disable: true

services:
  dashboard:
    <<: *common
    build: .
    ports: ["${FRONTIER_PUBLISH:-127.0.0.1:8501}:8501"]
    volumes: ["data:/data"]
    networks: [default, cluster]
    environment:
      # Published on loopback, the server refuses foreign Host names as it does without Docker.
      - FRONTIER_PUBLISHED_AT=${FRONTIER_PUBLISH:-127.0.0.1:8501}
      # Each of these is passed on from the shell, or from a file .env beside this one.
      - FRONTIER_ALLOWED_HOSTS
      - FRONTIER_WORKERS
      - FRONTIER_QUEUE_LIMIT
      - FRONTIER_TIME_LIMIT
      - FRONTIER_MEMORY_MB
      - FRONTIER_CACHE_MB
      - FRONTIER_SCHEDULER
      - FRONTIER_TILE_URL
      - FRONTIER_TILE_ATTRIBUTION
      - FRONTIER_TILE_MAX_ZOOM
      - FRONTIER_SIGN_IN
      - FRONTIER_OIDC_SERVER_METADATA_URL
      - FRONTIER_OIDC_CLIENT_ID
      - FRONTIER_OIDC_CLIENT_SECRET
      - FRONTIER_OIDC_REDIRECT_URI
      - FRONTIER_OIDC_COOKIE_SECRET
      - STREAMLIT_SERVER_BASE_URL_PATH
      - STREAMLIT_SERVER_MAX_UPLOAD_SIZE

  scheduler:
    <<: *dask
    command: [dask, scheduler, --no-dashboard]

  worker:
    <<: *dask
    command: [dask, worker, "tcp://scheduler:8786", --nthreads, "1", --no-dashboard]
    depends_on: [scheduler]
    deploy:
      replicas: 2

volumes:
  data:

networks:
  cluster:
    internal: true
