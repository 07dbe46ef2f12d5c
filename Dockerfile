FROM maven:3-eclipse-temurin-17 AS build
COPY . /source
RUN cd /source && mvn --batch-mode --quiet --projects store-server --also-make package -DskipTests \
    && mkdir /opt/thence && tar -xzf store-server/target/thence-*.tar.gz -C /opt/thence --strip-components=1

FROM eclipse-temurin:17-jre
COPY --from=build /opt/thence /opt/thence
# Kubernetes can tell only from a number that the user is not root. 999 is the id that useradd gives by itself.
RUN useradd --system --uid 999 --create-home thence && install -d -o thence /data
USER 999
ENV PATH=/opt/thence/bin:$PATH JAVA_OPTS=-XX:MaxRAMPercentage=50
VOLUME /data
EXPOSE 7878
ENTRYPOINT ["thence"]
CMD ["serve", "--stores", "/data", "--host", "0.0.0.0"]
