# echo "POSTGRES_PASSWORD=$(openssl rand -hex 24)" >> .env
# docker compose up --build

x-ledger: &ledger
  build: .
  init: true
  restart: unless-stopped
  stop_grace_period: 60s
  depends_on:
    database:
      condition: service_healthy
  environment:
    DATABASE_URL: postgres://ledger@database:5432/ledger
    # Apart from the address, so that the password may hold any character.
    PGPASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD in .env}
    # When empty, each is made at first start and kept in the data volume. Back that volume up.
    LEDGER_ADMIN_TOKEN: ${LEDGER_ADMIN_TOKEN:-}
    LEDGER_SIGNING_KEY: ${LEDGER_SIGNING_KEY:-}
    LEDGER_TRUST_PROXY: "true"
  volumes:
    # Shared, so that the processes have one key and each sees the checkpoints that the other signed.
    - data:/data

services:
  database:
    image: postgres:17-bookworm
    restart: unless-stopped
    environment:
      POSTGRES_USER: ledger
      POSTGRES_DB: ledger
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?set POSTGRES_PASSWORD in .env}
      POSTGRES_INITDB_ARGS: --data-checksums
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, because the temporary server of the first start answers on the Unix socket.
      test: ["CMD", "pg_isready", "--host", "127.0.0.1", "--username", "ledger"]
      interval: 5s
      start_period: 30s

  ledger: *ledger
  ledger-2: *ledger

  balancer:
    image: nginx:stable
    restart: unless-stopped
    depends_on:
      ledger:
        condition: service_healthy
        restart: true
      ledger-2:
        condition: service_healthy
        restart: true
    ports:
      # Tokens travel in plain HTTP: add TLS before opening this to a network.
      - "127.0.0.1:8787:8787"
    volumes:
      - ./deploy/nginx.conf:/etc/nginx/conf.d/default.conf:ro

  # Beside the ledger, a witness is only a demonstration. It earns trust on someone else's machine, with
  # WITNESS_LEDGER_URL set to the ledger's public address. There POSTGRES_PASSWORD must be set too, to anything.
  #   docker compose run --rm witness keygen NAME --out /data/witness.key
  #   WITNESS_PROJECTS="SLUG..." docker compose up -d witness
  witness:
    profiles: [witness]
    build: .
    init: true
    restart: unless-stopped
    stop_grace_period: 15s
    entrypoint: [node, dist/src/cli/main.js, witness]
    command: run ${WITNESS_PROJECTS:-} --state /data/state --key-file /data/witness.key --follow
    environment:
      LEDGER_URL: ${WITNESS_LEDGER_URL:-http://balancer:8787}
      # A reader's token, for private projects.
      LEDGER_TOKEN: ${WITNESS_TOKEN:-}
    healthcheck:
      # The image's check is for a server.
      disable: true
    volumes:
      - witness:/data

volumes:
  database:
  data:
  witness:
