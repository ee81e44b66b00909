# Built from the repository's root: docker build -f infra/Dockerfile .
FROM mcr.microsoft.com/dotnet/sdk:10.0.401-noble AS build
ENV DOTNET_CLI_TELEMETRY_OPTOUT=1
WORKDIR /source
COPY . .
RUN dotnet publish src/Forecaster.Worker --configuration Release --output /app

# Not the chiselled or Alpine image: SqlClient needs ICU, and the schedule needs time zones.
FROM mcr.microsoft.com/dotnet/aspnet:10.0.12-noble
COPY --from=build /app /app
RUN install -d -o $APP_UID /data
USER $APP_UID
ENV Forecaster__Data=/data ASPNETCORE_HTTP_PORTS= ASPNETCORE_URLS=http://*:5080
EXPOSE 5080
ENTRYPOINT ["dotnet", "/app/forecaster.dll"]
CMD ["serve"]
