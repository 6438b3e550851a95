# Put POSTGRES_PASSWORD, LEEWAY_API_KEYS and any other setting in .env, then:
#   docker compose up --build --scale worker=3

x-leeway: &leeway
  build: .
  env_file:
    - path: .env
      required: false
  init: true # reaps what a killed child process leaves behind
  restart: unless-stopped
  stop_grace_period: 20s
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  volumes:
    - kernels:/data # the compiled solver, which all containers share
  depends_on:
    database:
      condition: service_healthy

x-database: &database
  LEEWAY_DATABASE_URL: postgresql://leeway@database/leeway
  PGPASSWORD: ${POSTGRES_PASSWORD:?choose a password for the database}

services:
  database:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: leeway
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?choose a password for the database}
    command: [postgres, -c, max_connections=300]
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=leeway]
      interval: 2s
      retries: 30

  api:
    <<: *leeway
    command: [serve, --no-worker, --host, 0.0.0.0]
    environment:
      <<: *database
      LEEWAY_API_KEYS: ${LEEWAY_API_KEYS:?give at least one name:key}
    ports:
      - ${LEEWAY_PUBLISH:-127.0.0.1:8000}:8000

  worker:
    <<: *leeway
    command: [worker]
    environment: *database

volumes:
  database:
  kernels:
