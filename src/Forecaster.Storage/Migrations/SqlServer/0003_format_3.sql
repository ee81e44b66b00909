-- What was found of a version, as JSON, so that no reader has to work it out from the version's words. Null in earlier formats.
ALTER TABLE forecasts ADD findings nvarchar(max) NULL;

-- The distribution of each year's total, and its value before rounding. Null in earlier formats.
ALTER TABLE forecasts ADD distribution varbinary(max) NULL;
ALTER TABLE forecast_points ADD unrounded float NULL;

-- Each year's indicators, on the total of a forecast that has sexes and ages.
ALTER TABLE forecast_points ADD total_fertility_rate float NULL;
ALTER TABLE forecast_points ADD life_expectancy float NULL;
ALTER TABLE forecast_points ADD life_expectancy_female float NULL;
ALTER TABLE forecast_points ADD life_expectancy_male float NULL;
ALTER TABLE forecast_points ADD median_age float NULL;
ALTER TABLE forecast_points ADD mean_age float NULL;

-- A run that forecasts up to one year, whatever each series' origin.
ALTER TABLE runs ADD until_year int NULL;

-- A region that has moved or ended changes the area of those above it, which their assumptions may have been made for.
ALTER TABLE regions ADD former_parent nvarchar(400) NULL;
ALTER TABLE regions ADD redrawn_at datetime2(6) NULL;
ALTER TABLE regions ADD has_assumptions bit NULL;

-- The splits in which a region kept its code, as JSON, and what it has from predecessors: 1 for their past, and 2 with their parent.
ALTER TABLE regions ADD splits nvarchar(max) NULL;
ALTER TABLE regions ADD has_splits bit NULL;
ALTER TABLE regions ADD inherited int NULL;

-- The kinds of a version's own warnings that wait for a person.
ALTER TABLE forecasts ADD concern_kinds varchar(200) NULL;

-- A confirmation may be given for a whole family, and may be taken back.
ALTER TABLE confirmations ADD family_key nvarchar(400) COLLATE Latin1_General_BIN2 NULL;
ALTER TABLE confirmations ADD undone_at datetime2(6) NULL;
ALTER TABLE confirmations ADD undone_by nvarchar(400) NULL;

-- Each new version, name or parent that has been published, in order. The row numbered 0 stands for the store before any.
CREATE TABLE forecast_changes (
    sequence bigint NOT NULL PRIMARY KEY,
    region_key nvarchar(400) COLLATE Latin1_General_BIN2 NOT NULL,
    indicator varchar(64) COLLATE Latin1_General_BIN2 NOT NULL,
    version int NOT NULL,
    label int NULL,
    event_id varchar(36) NOT NULL,
    run_id varchar(36) NOT NULL
);
CREATE TABLE change_counter (last_sequence bigint NOT NULL);

-- A worker writes here to learn whether the store has room.
CREATE TABLE write_probes (body varbinary(max) NOT NULL);

-- A year in which a parent's children seemed to have come in a faulty file. The counts say whether that is still so.
CREATE TABLE family_faults (
    id bigint IDENTITY NOT NULL PRIMARY KEY,
    parent_key nvarchar(400) COLLATE Latin1_General_BIN2 NOT NULL,
    indicator varchar(64) COLLATE Latin1_General_BIN2 NOT NULL,
    year int NOT NULL,
    compared_year int NOT NULL
);

-- An edition's row has what may change. Its files are written with the draft, and never again.
CREATE TABLE editions (
    name_key nvarchar(64) COLLATE Latin1_General_BIN2 NOT NULL PRIMARY KEY,
    name nvarchar(64) NOT NULL,
    edition_id varchar(36) NOT NULL,
    state varchar(16) NOT NULL,
    revision int NOT NULL,
    summary nvarchar(max) NOT NULL,
    checksum varchar(64) NOT NULL,
    drafted_at datetime2(6) NOT NULL,
    drafted_by nvarchar(400) NOT NULL,
    release_at datetime2(6) NULL,
    released_at datetime2(6) NULL,
    released_by nvarchar(400) NULL,
    override_reason nvarchar(1000) NULL,
    withdrawn_at datetime2(6) NULL,
    withdrawn_by nvarchar(400) NULL,
    withdrawal_reason nvarchar(1000) NULL
);
CREATE TABLE edition_files (
    edition_id varchar(36) NOT NULL,
    kind varchar(16) NOT NULL,
    body varbinary(max) NOT NULL,
    PRIMARY KEY (edition_id, kind)
);
GO

INSERT INTO forecast_changes (sequence, region_key, indicator, version, event_id, run_id)
VALUES (0, '', '', 0, CONVERT(varchar(36), NEWID()), '');
INSERT INTO change_counter (last_sequence) VALUES (0);
UPDATE regions SET has_assumptions = 1 WHERE assumptions IS NOT NULL;
CREATE INDEX regions_by_assumptions ON regions (has_assumptions);
UPDATE forecasts SET concern_kinds = warning_kinds
WHERE warning_kinds LIKE '%flagged%' OR warning_kinds LIKE '%boundary%' OR warning_kinds LIKE '%partial%';
CREATE INDEX forecasts_by_concern ON forecasts (concern_kinds);
CREATE INDEX regions_by_splits ON regions (has_splits);
CREATE INDEX regions_by_inheritance ON regions (inherited);
CREATE INDEX regions_by_redrawing ON regions (redrawn_at);
GO

-- Altered, so that the rights to it stay. Babelfish cannot alter a view.
DECLARE @view nvarchar(max) = N'VIEW latest_forecasts AS
SELECT r.region, r.name, f.indicator, f.model, f.origin, f.version, f.published_at, f.inferred,
       p.year, p.sex, p.age, p.value, p.lower80, p.upper80, p.lower95, p.upper95, p.unreconciled, f.warning_kinds AS warnings,
       p.alone, p.population, p.unconditional, p.births, p.deaths, p.net_migration, r.parent, p.unrounded,
       p.total_fertility_rate, p.life_expectancy, p.life_expectancy_female, p.life_expectancy_male, p.median_age, p.mean_age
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
