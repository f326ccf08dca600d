# docker compose up                  the service on 127.0.0.1:8000
# docker compose --profile nginx up  also a second replica, and nginx before both on 127.0.0.1:8080

x-service: &service
  image: revsynth
  pull_policy: never
  command: ["serve", "--no-build"]
  environment:
    REVSYNTH_API_KEY: ${REVSYNTH_API_KEY:-}
    REVSYNTH_WORKERS: ${REVSYNTH_WORKERS:-1}
  volumes:
    - tables:/data:ro
  depends_on:
    builder:
      condition: service_completed_successfully
  read_only: true
  tmpfs:
    - /tmp
  cap_drop:
    - ALL
  restart: unless-stopped
  # Longer than the service's drain timeout.
  stop_grace_period: 30s

services:
  builder:
    image: revsynth
    pull_policy: build
    build: .
    command: ["build", "--keep-existing"]
    volumes:
      - tables:/data
    healthcheck:
      disable: true

  service:
    <<: *service
    ports:
      - "127.0.0.1:8000:8000"

  replica:
    <<: *service
    profiles: [nginx]

  nginx:
    image: nginx:stable
    profiles: [nginx]
    volumes:
      - ./deploy/nginx.conf:/etc/nginx/nginx.conf:ro
    ports:
      - "127.0.0.1:8080:8080"
    depends_on:
      - service
      - replica
    restart: unless-stopped

volumes:
  tables:
