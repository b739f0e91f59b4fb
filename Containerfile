# Untried: no container engine was at hand. It builds the Debian package and installs it.
#
#   podman build -t platen .
#   podman run -e PLATEN_TOKEN=secret -p 127.0.0.1:9100:9100 -p 127.0.0.1:9180:9180 platen
FROM debian:12-slim AS build
COPY . /source
RUN cp "$(/source/scripts/package)" /platen.deb

FROM debian:12-slim
COPY --from=build /platen.deb /tmp/
RUN apt-get update && apt-get install --yes --no-install-recommends /tmp/platen.deb \
    && rm -rf /tmp/platen.deb /var/lib/apt/lists/* \
    && useradd --system --create-home --home-dir /var/lib/platen platen
USER platen
WORKDIR /var/lib/platen
EXPOSE 9100 9180
ENTRYPOINT ["platen"]
# The API listens beyond loopback here, so it needs PLATEN_TOKEN.
CMD ["serve", "--tcp", "0.0.0.0:9100", "--http", "0.0.0.0:9180"]
