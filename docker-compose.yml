# Haulage on one machine. Write .env first: python3 deploy/write_env.py. See docs/deploying.md.
name: haulage

# `acls` builds this image, and the rest wait for `acls`. No registry is asked for it.
x-haulage: &haulage
  image: ${COMPOSE_PROJECT_NAME}-app
  pull_policy: never
  init: true
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

# No word of a health check has a space in it, since Podman would split it there.
# The services follow one another's topics in a circle, so each waits only for the stores.
x-service: &service
  <<: *haulage
  restart: unless-stopped
  stop_grace_period: 30s
  depends_on:
    acls: {condition: service_completed_successfully}
    postgres: {condition: service_healthy}
  healthcheck:
    test: [CMD, python, deploy/probe.py]
    interval: 10s
    timeout: 10s
    start_period: 2m

x-kafka-client: &kafka-client
  HAULAGE_KAFKA: kafka:19092
  HAULAGE_KAFKA_SASL_MECHANISM: PLAIN

x-settings: &settings
  <<: *kafka-client
  HAULAGE_HOST: 0.0.0.0
  HAULAGE_PORT: "8000"
  HAULAGE_PARTITIONS: ${PARTITIONS:?}

services:
  kafka:
    image: apache/kafka:4.2.2  # Not 4.3 or 4.4: see "Your own Kafka" in docs/deploying.md.
    restart: unless-stopped
    stop_grace_period: 1m
    ports: ["${PUBLISH_ON:?}:${KAFKA_UPSTREAM_PORT:?}:9092"]
    volumes: ["kafka:/var/lib/kafka/data"]
    healthcheck:
      test: [CMD, bash, -c, "</dev/tcp/127.0.0.1/19092"]
      interval: 5s
      start_period: 2m
    environment:
      CLUSTER_ID: aGF1bGFnZS1jb21wb3NlZA
      KAFKA_NODE_ID: "1"
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      KAFKA_LISTENERS: INSIDE://0.0.0.0:19092,UPSTREAM://0.0.0.0:9092,CONTROLLER://127.0.0.1:9093
      KAFKA_ADVERTISED_LISTENERS: INSIDE://kafka:19092,UPSTREAM://${KAFKA_UPSTREAM_HOST:?}:${KAFKA_UPSTREAM_PORT:?}
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@127.0.0.1:9093
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_INTER_BROKER_LISTENER_NAME: INSIDE
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: INSIDE:SASL_PLAINTEXT,UPSTREAM:SASL_PLAINTEXT,CONTROLLER:SASL_PLAINTEXT
      KAFKA_SASL_ENABLED_MECHANISMS: PLAIN
      KAFKA_SASL_MECHANISM_INTER_BROKER_PROTOCOL: PLAIN
      KAFKA_SASL_MECHANISM_CONTROLLER_PROTOCOL: PLAIN
      KAFKA_LISTENER_NAME_CONTROLLER_PLAIN_SASL_JAAS_CONFIG: >-
        org.apache.kafka.common.security.plain.PlainLoginModule required
        username="admin" password="${KAFKA_ADMIN_PASSWORD:?}"
        user_admin="${KAFKA_ADMIN_PASSWORD:?}";
      KAFKA_LISTENER_NAME_INSIDE_PLAIN_SASL_JAAS_CONFIG: >-
        org.apache.kafka.common.security.plain.PlainLoginModule required
        username="admin" password="${KAFKA_ADMIN_PASSWORD:?}"
        user_admin="${KAFKA_ADMIN_PASSWORD:?}"
        user_tariffs="${KAFKA_TARIFFS_PASSWORD:?}"
        user_metering="${KAFKA_METERING_PASSWORD:?}"
        user_billing="${KAFKA_BILLING_PASSWORD:?}"
        user_passthrough="${KAFKA_PASSTHROUGH_PASSWORD:?}"
        user_console="${KAFKA_CONSOLE_PASSWORD:?}";
      # The published listener knows no login but the upstream publisher's.
      KAFKA_LISTENER_NAME_UPSTREAM_PLAIN_SASL_JAAS_CONFIG: >-
        org.apache.kafka.common.security.plain.PlainLoginModule required
        user_upstream="${KAFKA_UPSTREAM_PASSWORD:?}";
      KAFKA_AUTHORIZER_CLASS_NAME: org.apache.kafka.metadata.authorizer.StandardAuthorizer
      KAFKA_SUPER_USERS: User:admin
      KAFKA_AUTO_CREATE_TOPICS_ENABLE: "false"
      KAFKA_LOG_RETENTION_MS: "-1"
      # With no replica, only a flush stops a power cut from leaving PostgreSQL ahead of the log.
      KAFKA_LOG_FLUSH_INTERVAL_MESSAGES: "1"
      KAFKA_GROUP_INITIAL_REBALANCE_DELAY_MS: "0"
      KAFKA_OFFSETS_TOPIC_NUM_PARTITIONS: "1"
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_NUM_PARTITIONS: "1"
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: "1"

  acls:
    <<: *haulage
    build: {context: ., dockerfile: deploy/Dockerfile}
    command: [python, deploy/apply_acls.py, deploy/acls.csv]
    depends_on:
      kafka: {condition: service_healthy}
    environment:
      <<: *kafka-client
      HAULAGE_KAFKA_USERNAME: admin
      HAULAGE_KAFKA_PASSWORD: ${KAFKA_ADMIN_PASSWORD:?}

  postgres:
    image: postgres:16
    command:
      - postgres
      - --max_connections=200
      - --shared_buffers=512MB
      - --work_mem=32MB
      - --maintenance_work_mem=256MB
      - --max_wal_size=8GB
      - --random_page_cost=1.1
    restart: unless-stopped
    stop_grace_period: 1m
    shm_size: 1gb
    volumes:
      - postgres:/var/lib/postgresql/data
      - ./deploy/roles.sql:/docker-entrypoint-initdb.d/roles.sql:ro,z
    healthcheck:
      # The image tries roles.sql only once, and after a failure starts again without the roles.
      test:
        - CMD
        - psql
        - --username=postgres
        - --dbname=haulage
        - --command=SELECT'{tariffs,metering,billing,passthrough,console}'::regrole[]
      interval: 5s
      start_period: 2m
    environment:
      POSTGRES_DB: haulage
      POSTGRES_PASSWORD: ${DATABASE_ADMIN_PASSWORD:?}
      POSTGRES_INITDB_ARGS: --auth-host=scram-sha-256
      TARIFFS_PASSWORD: ${DATABASE_TARIFFS_PASSWORD:?}
      METERING_PASSWORD: ${DATABASE_METERING_PASSWORD:?}
      BILLING_PASSWORD: ${DATABASE_BILLING_PASSWORD:?}
      PASSTHROUGH_PASSWORD: ${DATABASE_PASSTHROUGH_PASSWORD:?}
      CONSOLE_PASSWORD: ${DATABASE_CONSOLE_PASSWORD:?}

  # Each service has a token of its own. An older .env has only SERVICE_TOKEN, which they share.
  tariffs:
    <<: *service
    command: [haulage, serve, tariffs]
    environment:
      <<: *settings
      HAULAGE_SERVICE_TOKEN: ${SERVICE_TARIFFS_TOKEN:-${SERVICE_TOKEN:-}}
      HAULAGE_KAFKA_USERNAME: tariffs
      HAULAGE_KAFKA_PASSWORD: ${KAFKA_TARIFFS_PASSWORD:?}
      HAULAGE_DATABASE_URL: postgresql://tariffs:${DATABASE_TARIFFS_PASSWORD:?}@postgres:5432/haulage

  metering:
    <<: *service
    command: [haulage, serve, metering]
    environment:
      <<: *settings
      HAULAGE_SERVICE_TOKEN: ${SERVICE_METERING_TOKEN:-${SERVICE_TOKEN:-}}
      HAULAGE_KAFKA_USERNAME: metering
      HAULAGE_KAFKA_PASSWORD: ${KAFKA_METERING_PASSWORD:?}
      HAULAGE_DATABASE_URL: postgresql://metering:${DATABASE_METERING_PASSWORD:?}@postgres:5432/haulage

  billing:
    <<: *service
    command: [haulage, serve, billing]
    environment:
      <<: *settings
      HAULAGE_SERVICE_TOKEN: ${SERVICE_BILLING_TOKEN:-${SERVICE_TOKEN:-}}
      HAULAGE_KAFKA_USERNAME: billing
      HAULAGE_KAFKA_PASSWORD: ${KAFKA_BILLING_PASSWORD:?}
      HAULAGE_DATABASE_URL: postgresql://billing:${DATABASE_BILLING_PASSWORD:?}@postgres:5432/haulage

  passthrough:
    <<: *service
    command: [haulage, serve, passthrough]
    environment:
      <<: *settings
      HAULAGE_SERVICE_TOKEN: ${SERVICE_PASSTHROUGH_TOKEN:-${SERVICE_TOKEN:-}}
      HAULAGE_KAFKA_USERNAME: passthrough
      HAULAGE_KAFKA_PASSWORD: ${KAFKA_PASSTHROUGH_PASSWORD:?}
      HAULAGE_DATABASE_URL: postgresql://passthrough:${DATABASE_PASSTHROUGH_PASSWORD:?}@postgres:5432/haulage

  console:
    <<: *service
    command: [haulage, serve, console]
    ports: ["${PUBLISH_ON:?}:${CONSOLE_PORT:?}:8000"]
    environment:
      <<: *settings
      HAULAGE_KAFKA_USERNAME: console
      HAULAGE_KAFKA_PASSWORD: ${KAFKA_CONSOLE_PASSWORD:?}
      HAULAGE_DATABASE_URL: postgresql://console:${DATABASE_CONSOLE_PASSWORD:?}@postgres:5432/haulage
      HAULAGE_ADMIN_TOKEN: ${ADMIN_TOKEN:?}
      HAULAGE_TARIFFS_URL: http://tariffs:8000
      HAULAGE_METERING_URL: http://metering:8000
      HAULAGE_BILLING_URL: http://billing:8000
      HAULAGE_PASSTHROUGH_URL: http://passthrough:8000
      HAULAGE_TARIFFS_TOKEN: ${SERVICE_TARIFFS_TOKEN:-${SERVICE_TOKEN:-}}
      HAULAGE_METERING_TOKEN: ${SERVICE_METERING_TOKEN:-${SERVICE_TOKEN:-}}
      HAULAGE_BILLING_TOKEN: ${SERVICE_BILLING_TOKEN:-${SERVICE_TOKEN:-}}
      HAULAGE_PASSTHROUGH_TOKEN: ${SERVICE_PASSTHROUGH_TOKEN:-${SERVICE_TOKEN:-}}

  schedules:
    <<: *haulage
    command: [haulage, schedule, install]
    depends_on:
      tariffs: {condition: service_healthy}
      metering: {condition: service_healthy}
      billing: {condition: service_healthy}
      passthrough: {condition: service_healthy}
      console: {condition: service_healthy}
    environment:
      HAULAGE_URL: http://console:8000
      HAULAGE_TOKEN: ${ADMIN_TOKEN:?}

volumes:
  kafka:
  postgres:
