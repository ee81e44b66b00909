-- An event that the broker has refused waits here while later ones go out.
ALTER TABLE outbox ADD refused bit NOT NULL DEFAULT 0;

-- What is known of a region beyond its name and parent. Those of format 1 have never been reviewed, so they start in doubt.
ALTER TABLE regions ADD name_source nvarchar(400) NULL;
ALTER TABLE regions ADD disputed_sources nvarchar(max) NULL;
ALTER TABLE regions ADD ended_in int NULL;
ALTER TABLE regions ADD successors nvarchar(max) NULL;
ALTER TABLE regions ADD assumptions nvarchar(max) NULL;
ALTER TABLE regions ADD in_doubt bit NOT NULL DEFAULT 1;
ALTER TABLE regions ADD removed bit NOT NULL DEFAULT 0;
ALTER TABLE series ADD first_year int NULL;
ALTER TABLE series ADD last_year int NULL;
ALTER TABLE series ADD flagged_year int NULL;
ALTER TABLE series ADD last_count float NULL;
ALTER TABLE series ADD last_total float NULL;
ALTER TABLE series ADD horizon int NULL;

-- What the ranking and the review need to know of a report. An undoing voids a region's rivals, and adds those that remain.
ALTER TABLE counts ADD first_reported_at datetime2(6) NULL;
ALTER TABLE counts ADD dated bit NOT NULL DEFAULT 1;
ALTER TABLE counts ADD trust int NOT NULL DEFAULT 0;
ALTER TABLE superseded_counts ADD first_reported_at datetime2(6) NULL;
ALTER TABLE superseded_counts ADD dated bit NOT NULL DEFAULT 1;
ALTER TABLE superseded_counts ADD trust int NOT NULL DEFAULT 0;
ALTER TABLE superseded_counts ADD is_void bit NOT NULL DEFAULT 0;

-- Who sent a submission, and who undid it.
ALTER TABLE submissions ADD store_format int NOT NULL DEFAULT 1;
ALTER TABLE submissions ADD reported_at datetime2(6) NULL;
ALTER TABLE submissions ADD file_name nvarchar(400) NULL;
ALTER TABLE submissions ADD part_of nvarchar(400) NULL;
ALTER TABLE submissions ADD sent_by nvarchar(400) NULL;
ALTER TABLE submissions ADD scope varchar(32) NULL;
ALTER TABLE submissions ADD held int NOT NULL DEFAULT 0;
ALTER TABLE submissions ADD undone_at datetime2(6) NULL;
ALTER TABLE submissions ADD undone_by nvarchar(400) NULL;

ALTER TABLE flags ADD held bit NOT NULL DEFAULT 0;
ALTER TABLE forecasts ADD warnings nvarchar(max) NULL;
ALTER TABLE forecasts ADD warning_kinds varchar(200) NULL;
ALTER TABLE forecasts ADD parent nvarchar(400) NULL;
ALTER TABLE forecasts ADD summed_count float NULL;
ALTER TABLE forecast_points ADD alone bigint NULL;
ALTER TABLE forecast_points ADD population bigint NULL;
ALTER TABLE forecast_points ADD unconditional bigint NULL;
ALTER TABLE forecast_points ADD births bigint NULL;
ALTER TABLE forecast_points ADD deaths bigint NULL;
ALTER TABLE forecast_points ADD net_migration bigint NULL;
ALTER TABLE run_failures ADD region_version int NULL;
ALTER TABLE runs ADD usual_origins nvarchar(max) NULL;
ALTER TABLE runs ADD basis nvarchar(100) NULL;
ALTER TABLE run_parts ADD roots nvarchar(max) NULL;
GO

CREATE INDEX outbox_by_refusal ON outbox (refused, id);
CREATE INDEX forecasts_by_run ON forecasts (run_id);
CREATE INDEX regions_by_end ON regions (ended_in);
CREATE INDEX submissions_by_whole ON submissions (part_of);

CREATE TABLE holds (
    region_key nvarchar(400) COLLATE Latin1_General_BIN2 NOT NULL,
    year int NOT NULL,
    indicator varchar(64) COLLATE Latin1_General_BIN2 NOT NULL,
    sex varchar(6) NOT NULL,
    age varchar(7) NOT NULL,
    value float NULL,
    standard_error float NULL,
    status varchar(11) NOT NULL,
    kept_value float NULL,
    kept_standard_error float NULL,
    kept_status varchar(11) NULL,
    reason nvarchar(400) NOT NULL,
    since_version int NOT NULL,
    until_version int NULL,
    PRIMARY KEY (region_key, year, indicator, sex, age, since_version)
);
CREATE INDEX holds_by_end ON holds (until_version);

CREATE TABLE confirmations (
    id bigint IDENTITY NOT NULL PRIMARY KEY,
    region_key nvarchar(400) COLLATE Latin1_General_BIN2 NOT NULL,
    indicator varchar(64) COLLATE Latin1_General_BIN2 NOT NULL,
    year int NOT NULL,
    was_held bit NOT NULL,
    confirmed_at datetime2(6) NOT NULL,
    confirmed_by nvarchar(400) NOT NULL
);

-- The regions that have changed since the last run began.
CREATE TABLE region_changes (
    id bigint IDENTITY NOT NULL PRIMARY KEY,
    regions int NOT NULL,
    region_keys nvarchar(max) NOT NULL
);

-- A version that was published again because its region got another name or parent.
CREATE TABLE forecast_labels (
    region_key nvarchar(400) COLLATE Latin1_General_BIN2 NOT NULL,
    indicator varchar(64) COLLATE Latin1_General_BIN2 NOT NULL,
    version int NOT NULL,
    edition int NOT NULL,
    run_id nvarchar(36) NOT NULL,
    published_at datetime2(6) NOT NULL,
    name nvarchar(400) NULL,
    parent nvarchar(400) NULL,
    PRIMARY KEY (region_key, indicator, version, edition)
);

-- All that each submission and confirmation said of a region, in the order in which it was taken.
CREATE TABLE region_entries (
    region_key nvarchar(400) COLLATE Latin1_General_BIN2 NOT NULL,
    region_version int NOT NULL,
    place int NOT NULL,
    submission_key nvarchar(36) NULL,
    body nvarchar(max) NOT NULL,
    PRIMARY KEY (region_key, region_version, place)
);

-- Format 1 has no entries, so an undoing starts from the names, parents and models that it left.
CREATE TABLE format_1_details (
    region_key nvarchar(400) COLLATE Latin1_General_BIN2 NOT NULL,
    name nvarchar(400) NULL,
    name_source nvarchar(400) NULL,
    parent nvarchar(400) NULL,
    indicator varchar(64) COLLATE Latin1_General_BIN2 NULL,
    model varchar(64) NULL,
    parameters varchar(2000) NULL,
    assigned_at datetime2(6) NULL
);
CREATE INDEX format_1_details_by_region ON format_1_details (region_key);
GO

-- A date that is later than every arrival was in the future, and no correction could have won against it.
UPDATE counts SET reported_at = COALESCE((SELECT s.received_at FROM submissions s WHERE s.submission_key = counts.submission_key), reported_at)
WHERE reported_at > (SELECT MAX(s.received_at) FROM submissions s);
UPDATE superseded_counts
SET reported_at = COALESCE((SELECT s.received_at FROM submissions s WHERE s.submission_key = superseded_counts.submission_key), reported_at)
WHERE reported_at > (SELECT MAX(s.received_at) FROM submissions s);
UPDATE series SET assigned_at = (SELECT MAX(s.received_at) FROM submissions s)
WHERE assigned_at > (SELECT MAX(s.received_at) FROM submissions s);

-- Only a provisional count ranks lower for having no date of its own.
UPDATE counts SET dated = 0
WHERE status = 'provisional' AND reported_at = (SELECT s.received_at FROM submissions s WHERE s.submission_key = counts.submission_key);
UPDATE superseded_counts SET dated = 0
WHERE status = 'provisional'
    AND reported_at = (SELECT s.received_at FROM submissions s WHERE s.submission_key = superseded_counts.submission_key);

-- The latest versions are taken to have gone out under the present parents, or the next run would publish them all again.
UPDATE forecasts SET parent = (SELECT r.parent FROM regions r WHERE r.region_key = forecasts.region_key)
WHERE version = (SELECT MAX(g.version) FROM forecasts g WHERE g.region_key = forecasts.region_key AND g.indicator = forecasts.indicator)
    AND region_key IN (SELECT r.region_key FROM regions r WHERE r.parent IS NOT NULL);

-- A name is taken to have come with the counts.
UPDATE regions SET name_source = (
    SELECT MIN(s.source) FROM counts c JOIN submissions s ON s.submission_key = c.submission_key WHERE c.region_key = regions.region_key)
WHERE name IS NOT NULL;

INSERT INTO format_1_details (region_key, name, name_source, parent, indicator, model, parameters, assigned_at)
SELECT r.region_key, r.name, r.name_source, r.parent, s.indicator, s.model, s.parameters, s.assigned_at
FROM regions r LEFT JOIN series s ON s.region_key = r.region_key AND s.assigned_at IS NOT NULL
WHERE r.name IS NOT NULL OR r.parent IS NOT NULL OR s.assigned_at IS NOT NULL;
GO

-- Altered, so that the rights to it stay. Babelfish cannot alter a view.
DECLARE @view nvarchar(max) = N'VIEW latest_forecasts AS
SELECT r.region, r.name, f.indicator, f.model, f.origin, f.version, f.published_at, f.inferred,
       p.year, p.sex, p.age, p.value, p.lower80, p.upper80, p.lower95, p.upper95, p.unreconciled, f.warning_kinds AS warnings,
       p.alone, p.population, p.unconditional, p.births, p.deaths, p.net_migration, r.parent
FROM forecasts f
JOIN regions r ON r.region_key = f.region_key
JOIN forecast_points p ON p.region_key = f.region_key AND p.indicator = f.indicator AND p.version = f.version
WHERE f.version = (SELECT MAX(g.version) FROM forecasts g WHERE g.region_key = f.region_key AND g.indicator = f.indicator);';
IF SERVERPROPERTY('Babelfish') IS NULL
    EXEC (N'ALTER ' + @view);
ELSE
BEGIN
    DROP VIEW latest_forecasts;
    EXEC (N'CREATE ' + @view);
END
GO
