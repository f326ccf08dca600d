#!/usr/bin/env bash
# Builds the image with podman and checks it. Needs root, runc and curl, but no Docker engine and
# no image registry. Containers share the host's network and listen on loopback only.
#
#   scripts/check_container.sh [base] [build] [run] [compose]      by default all four
#
#   base     makes a Debian base image with debootstrap; skip it and set BASE to use another
#   build    builds the Dockerfile
#   run      fills a volume, then serves from it read-only
#   compose  starts docker-compose.yml with its nginx profile; needs podman-compose 1.6
set -euo pipefail
cd "$(dirname "$0")/.."

BASE=${BASE:-localhost/revsynth-base}
PORT=${PORT:-18000}
NAME=revsynth-check
LIMITS=(--ulimit nofile=1024:1024 --ulimit nproc=1024:1024)
scratch=$(mktemp -d)

podman() { command podman --runtime runc "$@"; }
run() { podman run --network host "${LIMITS[@]}" "$@"; }
build() { podman build --format docker --layers --network host "${LIMITS[@]}" "$@"; }

compose() {
  podman-compose --podman-args='--runtime runc' --podman-run-args="${LIMITS[*]}" --in-pod false \
    -p "$NAME" -f docker-compose.yml -f "$scratch/loopback.yml" --profile nginx "$@"
}

clean_up() {
  set +e
  if [ -f "$scratch/loopback.yml" ]; then compose down --volumes; fi
  podman rm --force --ignore "$NAME"
  podman volume rm --force "$NAME"
  rm -rf --one-file-system "$scratch"
} >/dev/null 2>&1
trap clean_up EXIT

check() {
  if "${@:2}"; then echo "ok: $1"; else echo "FAILED: $1" >&2 && exit 1; fi
}

get() { curl --silent --fail --noproxy '*' --max-time 30 "http://127.0.0.1:$1" "${@:2}"; }
becomes_ready() { get "$1/readyz" --retry 120 --retry-delay 1 --retry-all-errors >/dev/null; }
solves_hwb4() { [[ $(get "$1/synthesize" -d '{"spec": "hwb4"}') == *'"size":11,'* ]]; }
inside() { podman exec "$NAME" sh -c "$1"; }
has_state() { [ "$(podman inspect --format "{{.State.$2}}" "$1")" = "$3" ]; }

step_base() {
  debootstrap --variant=minbase bookworm "$scratch/root"
  rm -f "$scratch"/root/var/cache/apt/archives/*.deb
  tar -C "$scratch/root" -c . | podman import - "$BASE"
}

step_build() {
  local certificates=()
  if [ -n "${PIP_CERT:-}" ]; then
    certificates=(--volume "$PIP_CERT:/run/pip.crt:ro" --build-arg PIP_CERT=/run/pip.crt)
  fi
  build --build-arg "BASE=$BASE" "${certificates[@]}" --tag revsynth .
}

step_run() {
  run --rm --volume "$NAME:/data" revsynth build
  run --detach --name "$NAME" --volume "$NAME:/data:ro" --read-only --cap-drop ALL \
    --env REVSYNTH_HOST=127.0.0.1 --env "REVSYNTH_PORT=$PORT" revsynth
  check "it becomes ready" becomes_ready "$PORT"
  check "hwb4 takes 11 gates" solves_hwb4 "$PORT"
  check "it serves the page" get "$PORT/" --output /dev/null
  check "it serves the distribution" get "$PORT/stats/distribution" --output /dev/null
  check "other models work on the read-only volume" \
    get "$PORT/synthesize" -d '{"spec": "rd32", "objective": "quantum_cost"}' --output /dev/null
  check "it is not root" inside '[ "$(id -u)" != 0 ]'
  check "it has no compiler" inside '! command -v cc && ! command -v gcc'
  check "the volume is read-only" inside '! touch /data/file 2>/dev/null'
  check "the health check passes" podman healthcheck run "$NAME"
  podman stop "$NAME"
  check "SIGTERM ends it cleanly" has_state "$NAME" ExitCode 0
}

step_compose() {
  build --tag "$NAME-nginx" --file - "$scratch" <<END
FROM $BASE
RUN apt-get update && apt-get install --yes --no-install-recommends nginx
CMD ["nginx", "-g", "daemon off;"]
END
  sed -e "s/service:8000/127.0.0.1:$PORT/" -e "s/replica:8000/127.0.0.1:$((PORT + 1))/" \
    -e "s/listen 8080/listen 127.0.0.1:$((PORT + 2))/" deploy/nginx.conf >"$scratch/nginx.conf"
  cat >"$scratch/loopback.yml" <<END
services:
  builder:
    network_mode: host
  service:
    network_mode: host
    ports: !reset []
    environment: {REVSYNTH_HOST: 127.0.0.1, REVSYNTH_PORT: $PORT}
  replica:
    network_mode: host
    environment: {REVSYNTH_HOST: 127.0.0.1, REVSYNTH_PORT: $((PORT + 1))}
  nginx:
    image: localhost/$NAME-nginx
    pull_policy: never
    network_mode: host
    ports: !reset []
    volumes: !override ["$scratch/nginx.conf:/etc/nginx/nginx.conf:ro"]
END
  compose up --detach --no-build
  check "the service becomes ready" becomes_ready "$PORT"
  check "the replica becomes ready" becomes_ready $((PORT + 1))
  check "the builder ended well" has_state "${NAME}_builder_1" ExitCode 0
  check "nginx answers" solves_hwb4 $((PORT + 2))
  podman stop "${NAME}_service_1"
  check "nginx answers with one replica stopped" solves_hwb4 $((PORT + 2))
}

[ $# -gt 0 ] || set -- base build run compose
for step; do
  declare -F "step_$step" >/dev/null || { echo "no such step: $step" >&2 && exit 2; }
  "step_$step"
done
