FROM maven:3-eclipse-temurin-17 AS build
COPY . /source
RUN cd /source && mvn --batch-mode --quiet package -DskipTests \
    && mkdir /opt/thence && tar -xzf store-server/target/thence-*.tar.gz -C /opt/thence --strip-components=1

FROM eclipse-temurin:17-jre
COPY --from=build /opt/thence /opt/thence
RUN useradd --system --create-home thence && install -d -o thence /data
USER thence
ENV PATH=/opt/thence/bin:$PATH JAVA_OPTS=-XX:MaxRAMPercentage=50
VOLUME /data
EXPOSE 7878
ENTRYPOINT ["thence"]
CMD ["serve", "--stores", "/data", "--host", "0.0.0.0"]
