# From the repository's root:
#   docker build -f deploy/Dockerfile -t eksq-silo .
#   docker build -f deploy/Dockerfile -t eksq --target cli .

FROM mcr.microsoft.com/dotnet/sdk:10.0 AS source
WORKDIR /source
COPY . .

FROM source AS build-cli
RUN dotnet publish src/Submitter --use-current-runtime --no-self-contained -o /app

FROM source AS build-silo
RUN dotnet publish src/Silo --use-current-runtime --no-self-contained -o /app

# The whole command, to submit studies from inside the cluster's network.
FROM mcr.microsoft.com/dotnet/runtime:10.0 AS cli
COPY --from=build-cli /app /app
USER $APP_UID
WORKDIR /studies
ENTRYPOINT ["/app/eksq"]

FROM mcr.microsoft.com/dotnet/runtime:10.0 AS silo
COPY --from=build-silo /app /app
USER $APP_UID
EXPOSE 11111 30000
ENTRYPOINT ["/app/eksq-silo"]
