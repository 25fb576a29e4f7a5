# An image with runtests and curl. docs/CI.md shows how to build and use it.
# The binary needs a C library at least as new as the one it was linked with, so both images are of one release.
ARG SDK_IMAGE=mcr.microsoft.com/dotnet/sdk:10.0-noble
ARG BASE_IMAGE=docker.io/library/ubuntu:24.04

FROM ${SDK_IMAGE} AS build
RUN apt-get update \
    && apt-get install -y --no-install-recommends gcc libc6-dev zlib1g-dev
COPY . /src
WORKDIR /src
RUN dotnet publish runner --output out -p:Native=true -p:RunAnalyzers=false

FROM ${BASE_IMAGE}
RUN apt-get update \
    && apt-get install -y --no-install-recommends ca-certificates curl openssl \
    && rm -rf /var/lib/apt/lists/*
COPY --from=build /src/out/runtests /usr/local/bin/runtests
COPY LICENSE /usr/local/share/doc/runtests/LICENSE
WORKDIR /work

# There is no entry point, since a CI job starts its own shell in the image.
CMD ["runtests", "--help"]
