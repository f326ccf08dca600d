# Any Debian 12 or later can be the base.
ARG BASE=debian:bookworm-slim

FROM ${BASE} AS python
RUN apt-get update \
    && apt-get install --yes --no-install-recommends python3 \
    && rm -rf /var/lib/apt/lists/*

FROM python AS build
RUN apt-get update \
    && apt-get install --yes --no-install-recommends \
        ca-certificates gcc libc6-dev python3-dev python3-venv \
    && python3 -m venv /opt/revsynth
# The path of a certificate bundle, for a network that inspects TLS.
ARG PIP_CERT=/etc/ssl/certs/ca-certificates.crt
WORKDIR /source
COPY . .
RUN /opt/revsynth/bin/pip install --no-cache-dir -c constraints.txt . \
    && /opt/revsynth/bin/pip uninstall --yes pip setuptools

FROM python
# A new volume takes its owner from the folder it is mounted on.
RUN useradd --uid 10001 --no-create-home revsynth && install -d -o revsynth -g revsynth /data
COPY --from=build /opt/revsynth /opt/revsynth
ENV PATH=/opt/revsynth/bin:$PATH REVSYNTH_DATA=/data REVSYNTH_HOST=0.0.0.0 REVSYNTH_PORT=8000
USER 10001
EXPOSE 8000
HEALTHCHECK --interval=10s --timeout=5s --start-period=120s \
    CMD ["python3", "-m", "revsynth.service.healthcheck"]
ENTRYPOINT ["revsynth"]
CMD ["serve"]
