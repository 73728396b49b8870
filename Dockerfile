ARG GO_VERSION=1.27
ARG NODE_VERSION=22

FROM golang:${GO_VERSION}-trixie AS go

# Debian 13 has the C++ library that tree-sitter's prebuilt module needs.
FROM node:${NODE_VERSION}-trixie-slim AS tools
# gcc, the C headers and pkg-config are for cgo. tini reaps what a killed tool leaves behind.
RUN apt-get update \
  && apt-get install --yes --no-install-recommends bubblewrap ca-certificates g++ gcc git libc6-dev pkg-config tini \
  && rm -rf /var/lib/apt/lists/*
COPY --from=go /usr/local/go /usr/local/go
ENV PATH=/usr/local/go/bin:$PATH GOTOOLCHAIN=local
WORKDIR /app

FROM tools AS build
COPY package.json package-lock.json ./
RUN npm ci --ignore-scripts
COPY . .
RUN npm run build && npm prune --omit=dev --ignore-scripts

FROM tools
COPY --from=build /app/package.json /app/app.yml ./
COPY --from=build /app/node_modules node_modules
COPY --from=build /app/dist dist
RUN install --directory --owner=node --group=node --mode=700 /data
USER node
ENV HOST=0.0.0.0 PORT=3000 TYPEMEND_WORKER_PORT=3000 TYPEMEND_DATA=/data
VOLUME /data
EXPOSE 3000
HEALTHCHECK --start-period=2m \
  CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.PORT}/ready`).then(({ ok }) => process.exit(ok ? 0 : 1))"]
ENTRYPOINT ["tini", "--", "node", "/app/dist/cli.js"]
CMD ["serve"]
