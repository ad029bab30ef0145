# Build it in an unpacked distribution (in a checkout, dist/target/renderfarm after 'mvn package'):
#   docker build -t renderfarm -f registry-scripts/docker/Dockerfile .
FROM debian:13-slim

# libheif has no codec of its own. The plug-ins read HEIC, read AVIF and write AVIF.
RUN apt-get update \
    && apt-get install -y --no-install-recommends openjdk-21-jre-headless libvips42t64 \
        libheif-plugin-libde265 libheif-plugin-dav1d libheif-plugin-aomenc \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 1000 --create-home renderfarm \
    && install -d -m 1777 /state

COPY bin /opt/renderfarm/bin
COPY lib /opt/renderfarm/lib
# /state takes the history of jobs. Any user may write there, as --user may name one that has no home here.
ENV PATH=/opt/renderfarm/bin:$PATH LANG=C.UTF-8 XDG_CACHE_HOME=/tmp XDG_STATE_HOME=/state

# The first 'submit' makes the class-data archive, which shortens every later start.
RUN XDG_CACHE_HOME=/root/.cache XDG_STATE_HOME=/root/.local/state renderfarm submit --help

USER 1000:1000
WORKDIR /data
EXPOSE 1099 1100
ENTRYPOINT ["renderfarm"]
CMD ["--help"]
