# The worker with its broker and database. Copy .env.example to .env and fill it in first: nothing has a default password.
services:
  worker:
    build:
      context: .
      dockerfile: infra/Dockerfile
    restart: unless-stopped
    read_only: true
    tmpfs: [/tmp]
    cap_drop: [ALL]
    stop_grace_period: 40s
    depends_on:
      rabbitmq:
        condition: service_healthy
      database-setup:
        condition: service_completed_successfully
    environment:
      ConnectionStrings__RabbitMq: amqp://forecaster:${RABBITMQ_PASSWORD:?set it in .env}@rabbitmq
      # The server's certificate is its own, and the connection stays on this file's private network.
      ConnectionStrings__Database: >-
        Server=sqlserver;Database=forecaster;User ID=forecaster;Password=${DATABASE_PASSWORD:?set it in .env};TrustServerCertificate=True
      Forecaster__ApiKeys__admin__Key: ${ADMIN_API_KEY:?set it in .env}
      Forecaster__ApiKeys__admin__Role: admin
      Forecaster__Schedule__Cron: ${SCHEDULE:-0 2 * * *}
      Forecaster__Schedule__TimeZone: ${TIME_ZONE:-UTC}
      Logging__Console__FormatterName: json
    ports:
      - 127.0.0.1:5080:5080
    healthcheck:
      # The image has no curl.
      test:
        - CMD
        - bash
        - -c
        - exec 3<>/dev/tcp/127.0.0.1/5080 && printf 'GET /health/ready HTTP/1.0\r\n\r\n' >&3 && head -n 1 <&3 | grep -q ' 200 '
      interval: 15s
      timeout: 10s
      start_period: 60s

  rabbitmq:
    # A volume that 3.13 made needs a step first: see "Upgrade" in docs/upgrading.md.
    image: rabbitmq:4.2.5
    # The node's data folder is named after its host.
    hostname: rabbitmq
    restart: unless-stopped
    environment:
      RABBITMQ_DEFAULT_USER: forecaster
      RABBITMQ_DEFAULT_PASS: ${RABBITMQ_PASSWORD:?set it in .env}
    ports:
      - 127.0.0.1:5672:5672
    volumes:
      - rabbitmq:/var/lib/rabbitmq
      - ./infra/rabbitmq.conf:/etc/rabbitmq/conf.d/20-forecaster.conf:ro
    healthcheck:
      test: [CMD, gosu, rabbitmq, rabbitmq-diagnostics, -q, check_port_connectivity]
      interval: 15s
      timeout: 15s
      start_period: 60s

  sqlserver:
    image: &sqlserver mcr.microsoft.com/mssql/server:2022-CU14-ubuntu-22.04
    restart: unless-stopped
    environment:
      ACCEPT_EULA: ${ACCEPT_SQL_SERVER_EULA:?read Microsoft's licence and set it to Y in .env}
      MSSQL_PID: ${SQL_SERVER_EDITION:-Express}
      MSSQL_SA_PASSWORD: ${SA_PASSWORD:?set it in .env}
    volumes:
      - sqlserver:/var/opt/mssql
    healthcheck:
      # The server takes logins before its databases have recovered.
      test:
        - CMD-SHELL
        - >-
          SQLCMDPASSWORD="$$MSSQL_SA_PASSWORD" /opt/mssql-tools18/bin/sqlcmd -C -b -U sa -Q
          "IF EXISTS (SELECT 1 FROM sys.databases WHERE name IN ('master', 'model', 'msdb', 'tempdb', 'forecaster') AND state <> 0)
          THROW 50000, 'A database is not online.', 1;
          IF DB_ID('forecaster') IS NOT NULL EXEC ('USE forecaster');"
      interval: 15s
      timeout: 15s
      start_period: 90s

  # Makes the database and the worker's own account, so that the worker never holds the administrator's password.
  database-setup:
    image: *sqlserver
    depends_on:
      sqlserver:
        condition: service_healthy
    environment:
      SQLCMDPASSWORD: ${SA_PASSWORD:?set it in .env}
      DATABASE_PASSWORD: ${DATABASE_PASSWORD:?set it in .env}
    volumes:
      - ./infra/database-setup.sql:/database-setup.sql:ro
    entrypoint: [/opt/mssql-tools18/bin/sqlcmd, -C, -b, -S, sqlserver, -U, sa, -i, /database-setup.sql]

volumes:
  rabbitmq:
  sqlserver:
