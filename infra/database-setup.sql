-- For sqlcmd, as an administrator, with DATABASE_PASSWORD in the environment. It is safe to run again.
IF DB_ID('forecaster') IS NULL
    CREATE DATABASE forecaster;

IF SUSER_ID('forecaster') IS NULL
    CREATE LOGIN forecaster WITH PASSWORD = '$(DATABASE_PASSWORD)';
GO

-- Readers must not wait for writers. The change ends open connections, which workers make again.
IF EXISTS (SELECT 1 FROM sys.databases WHERE name = 'forecaster' AND is_read_committed_snapshot_on = 0)
    ALTER DATABASE forecaster SET READ_COMMITTED_SNAPSHOT ON WITH ROLLBACK IMMEDIATE;
GO

USE forecaster;

IF USER_ID('forecaster') IS NULL
    CREATE USER forecaster FOR LOGIN forecaster;

ALTER ROLE db_datareader ADD MEMBER forecaster;
ALTER ROLE db_datawriter ADD MEMBER forecaster;

-- For the migrations, which run at the first start of each release.
ALTER ROLE db_ddladmin ADD MEMBER forecaster;
GO
