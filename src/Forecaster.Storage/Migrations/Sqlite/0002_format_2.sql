-- An event that the broker has refused waits here while later ones go out.
ALTER TABLE outbox ADD refused INTEGER NOT NULL DEFAULT 0;
CREATE INDEX outbox_by_refusal ON outbox (refused);

-- What is known of a region beyond its name and parent. Those of format 1 have never been reviewed, so they start in doubt.
ALTER TABLE regions ADD name_source TEXT NULL;
ALTER TABLE regions ADD disputed_sources TEXT NULL;
ALTER TABLE regions ADD ended_in INTEGER NULL;
ALTER TABLE regions ADD successors TEXT NULL;
ALTER TABLE regions ADD assumptions TEXT NULL;
ALTER TABLE regions ADD in_doubt INTEGER NOT NULL DEFAULT 1;
ALTER TABLE regions ADD removed INTEGER NOT NULL DEFAULT 0;
ALTER TABLE series ADD first_year INTEGER NULL;
ALTER TABLE series ADD last_year INTEGER NULL;
ALTER TABLE series ADD flagged_year INTEGER NULL;
ALTER TABLE series ADD last_count REAL NULL;
ALTER TABLE series ADD last_total REAL NULL;
ALTER TABLE series ADD horizon INTEGER NULL;

-- What the ranking and the review need to know of a report. An undoing voids a region's rivals, and adds those that remain.
ALTER TABLE counts ADD first_reported_at TEXT NULL;
ALTER TABLE counts ADD dated INTEGER NOT NULL DEFAULT 1;
ALTER TABLE counts ADD trust INTEGER NOT NULL DEFAULT 0;
ALTER TABLE superseded_counts ADD first_reported_at TEXT NULL;
ALTER TABLE superseded_counts ADD dated INTEGER NOT NULL DEFAULT 1;
ALTER TABLE superseded_counts ADD trust INTEGER NOT NULL DEFAULT 0;
ALTER TABLE superseded_counts ADD is_void INTEGER NOT NULL DEFAULT 0;

-- Who sent a submission, and who undid it.
ALTER TABLE submissions ADD store_format INTEGER NOT NULL DEFAULT 1;
ALTER TABLE submissions ADD reported_at TEXT NULL;
ALTER TABLE submissions ADD file_name TEXT NULL;
ALTER TABLE submissions ADD part_of TEXT NULL;
ALTER TABLE submissions ADD sent_by TEXT NULL;
ALTER TABLE submissions ADD scope TEXT NULL;
ALTER TABLE submissions ADD held INTEGER NOT NULL DEFAULT 0;
ALTER TABLE submissions ADD undone_at TEXT NULL;
ALTER TABLE submissions ADD undone_by TEXT NULL;

ALTER TABLE flags ADD held INTEGER NOT NULL DEFAULT 0;
ALTER TABLE forecasts ADD warnings TEXT NULL;
ALTER TABLE forecasts ADD warning_kinds TEXT NULL;
ALTER TABLE forecasts ADD parent TEXT NULL;
ALTER TABLE forecasts ADD summed_count REAL NULL;
ALTER TABLE forecast_points ADD alone INTEGER NULL;
ALTER TABLE forecast_points ADD population INTEGER NULL;
ALTER TABLE forecast_points ADD unconditional INTEGER NULL;
ALTER TABLE forecast_points ADD births INTEGER NULL;
ALTER TABLE forecast_points ADD deaths INTEGER NULL;
ALTER TABLE forecast_points ADD net_migration INTEGER NULL;
ALTER TABLE run_failures ADD region_version INTEGER NULL;
ALTER TABLE runs ADD usual_origins TEXT NULL;
ALTER TABLE runs ADD basis TEXT NULL;
ALTER TABLE run_parts ADD roots TEXT NULL;

CREATE INDEX forecasts_by_run ON forecasts (run_id);
CREATE INDEX regions_by_end ON regions (ended_in) WHERE ended_in IS NOT NULL;
CREATE INDEX submissions_by_whole ON submissions (part_of) WHERE part_of IS NOT NULL;

CREATE TABLE holds (
    region_key TEXT NOT NULL,
    year INTEGER NOT NULL,
    indicator TEXT NOT NULL,
    sex TEXT NOT NULL,
    age TEXT NOT NULL,
    value REAL NULL,
    standard_error REAL NULL,
    status TEXT NOT NULL,
    kept_value REAL NULL,
    kept_standard_error REAL NULL,
    kept_status TEXT NULL,
    reason TEXT NOT NULL,
    since_version INTEGER NOT NULL,
    until_version INTEGER NULL,
    PRIMARY KEY (region_key, year, indicator, sex, age, since_version)
) WITHOUT ROWID;
CREATE INDEX holds_by_end ON holds (until_version);

CREATE TABLE confirmations (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    region_key TEXT NOT NULL,
    indicator TEXT NOT NULL,
    year INTEGER NOT NULL,
    was_held INTEGER NOT NULL,
    confirmed_at TEXT NOT NULL,
    confirmed_by TEXT NOT NULL
);

-- The regions that have changed since the last run began.
CREATE TABLE region_changes (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    regions INTEGER NOT NULL,
    region_keys TEXT NOT NULL
);

-- A version that was published again because its region got another name or parent.
CREATE TABLE forecast_labels (
    region_key TEXT NOT NULL,
    indicator TEXT NOT NULL,
    version INTEGER NOT NULL,
    edition INTEGER NOT NULL,
    run_id TEXT NOT NULL,
    published_at TEXT NOT NULL,
    name TEXT NULL,
    parent TEXT NULL,
    PRIMARY KEY (region_key, indicator, version, edition)
) WITHOUT ROWID;

-- All that each submission and confirmation said of a region, in the order in which it was taken.
CREATE TABLE region_entries (
    region_key TEXT NOT NULL,
    region_version INTEGER NOT NULL,
    place INTEGER NOT NULL,
    submission_key TEXT NULL,
    body TEXT NOT NULL,
    PRIMARY KEY (region_key, region_version, place)
) WITHOUT ROWID;

-- Format 1 has no entries, so an undoing starts from the names, parents and models that it left.
CREATE TABLE format_1_details (
    region_key TEXT NOT NULL,
    name TEXT NULL,
    name_source TEXT NULL,
    parent TEXT NULL,
    indicator TEXT NULL,
    model TEXT NULL,
    parameters TEXT NULL,
    assigned_at TEXT NULL
);
CREATE INDEX format_1_details_by_region ON format_1_details (region_key);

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

DROP VIEW latest_forecasts;
CREATE VIEW latest_forecasts AS
SELECT r.region, r.name, f.indicator, f.model, f.origin, f.version, f.published_at, f.inferred,
       p.year, p.sex, p.age, p.value, p.lower80, p.upper80, p.lower95, p.upper95, p.unreconciled, f.warning_kinds AS warnings,
       p.alone, p.population, p.unconditional, p.births, p.deaths, p.net_migration, r.parent
FROM forecasts f
JOIN regions r ON r.region_key = f.region_key
JOIN forecast_points p ON p.region_key = f.region_key AND p.indicator = f.indicator AND p.version = f.version
WHERE f.version = (SELECT MAX(g.version) FROM forecasts g WHERE g.region_key = f.region_key AND g.indicator = f.indicator);
