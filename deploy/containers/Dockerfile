# The one image of every container. The base must be Debian with Node 20 or later, npm, and Node's headers.
ARG BASE_IMAGE=node:20-bookworm-slim

# Picks out what the slow steps depend on, so that a change to other source repeats none of them.
FROM ${BASE_IMAGE} AS lists
WORKDIR /source
COPY . .
RUN node deploy/containers/packages.js build > /build-packages \
 && mkdir /native \
 && cp -r --parents deploy/build $(find . -type d -name native) /native

FROM ${BASE_IMAGE} AS build
COPY --from=lists /build-packages /
RUN apt-get update -qq \
 && DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $(cat /build-packages)
WORKDIR /source
COPY package.json package-lock.json .npmrc ./
RUN npm ci --ignore-scripts --no-audit --no-fund
COPY --from=lists /native .
RUN node -e "import('./deploy/build/native.js').then((native) => native.buildAddons())"
COPY . .
# The image holds what the npm package does, once that is set up. Its libraries are all in the bundles.
RUN node deploy/install.js \
 && npm pack --ignore-scripts --silent \
 && mkdir /opt/atoll \
 && tar -xzf atoll-*.tgz -C /opt/atoll --strip-components 1 \
 && cp -r --parents dist/native dist/cache/ready /opt/atoll \
 && node deploy/containers/packages.js run > /run-packages

FROM ${BASE_IMAGE}
COPY --from=build /run-packages /opt/
RUN apt-get update -qq \
 && DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends tini $(cat /opt/run-packages) \
 && apt-get clean \
 && rm -rf /var/lib/apt/lists/*
COPY --from=build /opt/atoll /opt/atoll
RUN ln -s /opt/atoll/runner/bin/atoll.js /usr/local/bin/atoll \
 && install -d -o 1000 -g 1000 /data \
 && atoll doctor
ENV HOME=/tmp ATOLL_SHADER_CACHE=/tmp/shaders
USER 1000:1000
WORKDIR /data
# The first process of a container cannot be killed from inside it, and Atoll's must be able to kill themselves.
ENTRYPOINT ["tini", "--"]
CMD ["atoll", "--help"]
