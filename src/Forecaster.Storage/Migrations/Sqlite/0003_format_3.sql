-- What was found of a version, as JSON, so that no reader has to work it out from the version's words. Null in earlier formats.
ALTER TABLE forecasts ADD findings TEXT NULL;

-- The distribution of each year's total, and its value before rounding. Null in earlier formats.
ALTER TABLE forecasts ADD distribution BLOB NULL;
ALTER TABLE forecast_points ADD unrounded REAL NULL;

-- Each year's indicators, on the total of a forecast that has sexes and ages.
ALTER TABLE forecast_points ADD total_fertility_rate REAL NULL;
ALTER TABLE forecast_points ADD life_expectancy REAL NULL;
ALTER TABLE forecast_points ADD life_expectancy_female REAL NULL;
ALTER TABLE forecast_points ADD life_expectancy_male REAL NULL;
ALTER TABLE forecast_points ADD median_age REAL NULL;
ALTER TABLE forecast_points ADD mean_age REAL NULL;

-- A run that forecasts up to one year, whatever each series' origin.
ALTER TABLE runs ADD until_year INTEGER NULL;

-- A region that has moved or ended changes the area of those above it, which their assumptions may have been made for.
ALTER TABLE regions ADD former_parent TEXT NULL;
ALTER TABLE regions ADD redrawn_at TEXT NULL;
ALTER TABLE regions ADD has_assumptions INTEGER NULL;

-- The splits in which a region kept its code, as JSON, and what it has from predecessors: 1 for their past, and 2 with their parent.
ALTER TABLE regions ADD splits TEXT NULL;
ALTER TABLE regions ADD has_splits INTEGER NULL;
ALTER TABLE regions ADD inherited INTEGER NULL;

-- The kinds of a version's own warnings that wait for a person.
ALTER TABLE forecasts ADD concern_kinds TEXT NULL;

-- A confirmation may be given for a whole family, and may be taken back.
ALTER TABLE confirmations ADD family_key TEXT NULL;
ALTER TABLE confirmations ADD undone_at TEXT NULL;
ALTER TABLE confirmations ADD undone_by TEXT NULL;

-- Each new version, name or parent that has been published, in order. The row numbered 0 stands for the store before any.
CREATE TABLE forecast_changes (
    sequence INTEGER NOT NULL PRIMARY KEY,
    region_key TEXT NOT NULL,
    indicator TEXT NOT NULL,
    version INTEGER NOT NULL,
    label INTEGER NULL,
    event_id TEXT NOT NULL,
    run_id TEXT NOT NULL
);
CREATE TABLE change_counter (last_sequence INTEGER NOT NULL);

-- A worker writes here to learn whether the store has room.
CREATE TABLE write_probes (body BLOB NOT NULL);

-- A year in which a parent's children seemed to have come in a faulty file. The counts say whether that is still so.
CREATE TABLE family_faults (
    id INTEGER PRIMARY KEY,
    parent_key TEXT NOT NULL,
    indicator TEXT NOT NULL,
    year INTEGER NOT NULL,
    compared_year INTEGER NOT NULL
);

-- An edition's row has what may change. Its files are written with the draft, and never again.
CREATE TABLE editions (
    name_key TEXT NOT NULL PRIMARY KEY,
    name TEXT NOT NULL,
    edition_id TEXT NOT NULL,
    state TEXT NOT NULL,
    revision INTEGER NOT NULL,
    summary TEXT NOT NULL,
    checksum TEXT NOT NULL,
    drafted_at TEXT NOT NULL,
    drafted_by TEXT NOT NULL,
    release_at TEXT NULL,
    released_at TEXT NULL,
    released_by TEXT NULL,
    override_reason TEXT NULL,
    withdrawn_at TEXT NULL,
    withdrawn_by TEXT NULL,
    withdrawal_reason TEXT NULL
);
CREATE TABLE edition_files (
    edition_id TEXT NOT NULL,
    kind TEXT NOT NULL,
    body BLOB NOT NULL,
    PRIMARY KEY (edition_id, kind)
);

-- A receipt with many holds takes megabytes. A table without row ids reads all of it whenever a search passes that row, and any table
-- reads through it to reach a later column. So the table gets row ids, and the receipt comes last.
ALTER TABLE submissions RENAME TO former_submissions;
CREATE TABLE submissions (
    submission_key TEXT NOT NULL PRIMARY KEY,
    source TEXT NULL,
    submission_id TEXT NULL,
    fingerprint TEXT NULL,
    received_at TEXT NOT NULL,
    added INTEGER NOT NULL,
    revised INTEGER NOT NULL,
    unchanged INTEGER NOT NULL,
    rejected INTEGER NOT NULL,
    store_format INTEGER NOT NULL DEFAULT 1,
    reported_at TEXT NULL,
    file_name TEXT NULL,
    part_of TEXT NULL,
    sent_by TEXT NULL,
    scope TEXT NULL,
    held INTEGER NOT NULL DEFAULT 0,
    undone_at TEXT NULL,
    undone_by TEXT NULL,
    receipt TEXT NULL
);
INSERT INTO submissions
SELECT submission_key, source, submission_id, fingerprint, received_at, added, revised, unchanged, rejected, store_format, reported_at,
       file_name, part_of, sent_by, scope, held, undone_at, undone_by, receipt
FROM former_submissions;
DROP TABLE former_submissions;
CREATE INDEX submissions_by_time ON submissions (received_at);
CREATE INDEX submissions_by_whole ON submissions (part_of) WHERE part_of IS NOT NULL;

INSERT INTO forecast_changes (sequence, region_key, indicator, version, event_id, run_id)
VALUES (0, '', '', 0, lower(hex(randomblob(16))), '');
INSERT INTO change_counter (last_sequence) VALUES (0);
UPDATE regions SET has_assumptions = 1 WHERE assumptions IS NOT NULL;
CREATE INDEX regions_by_assumptions ON regions (has_assumptions) WHERE has_assumptions = 1;
UPDATE forecasts SET concern_kinds = warning_kinds
WHERE warning_kinds LIKE '%flagged%' OR warning_kinds LIKE '%boundary%' OR warning_kinds LIKE '%partial%';
CREATE INDEX forecasts_by_concern ON forecasts (concern_kinds) WHERE concern_kinds IS NOT NULL;
CREATE INDEX regions_by_splits ON regions (has_splits) WHERE has_splits = 1;
CREATE INDEX regions_by_inheritance ON regions (inherited) WHERE inherited IS NOT NULL;
CREATE INDEX regions_by_redrawing ON regions (redrawn_at) WHERE redrawn_at IS NOT NULL;

DROP VIEW latest_forecasts;
CREATE VIEW latest_forecasts AS
SELECT r.region, r.name, f.indicator, f.model, f.origin, f.version, f.published_at, f.inferred,
       p.year, p.sex, p.age, p.value, p.lower80, p.upper80, p.lower95, p.upper95, p.unreconciled, f.warning_kinds AS warnings,
       p.alone, p.population, p.unconditional, p.births, p.deaths, p.net_migration, r.parent, p.unrounded,
       p.total_fertility_rate, p.life_expectancy, p.life_expectancy_female, p.life_expectancy_male, p.median_age, p.mean_age
FROM forecasts f
JOIN regions r ON r.region_key = f.region_key
JOIN forecast_points p ON p.region_key = f.region_key AND p.indicator = f.indicator AND p.version = f.version
WHERE f.version = (SELECT MAX(g.version) FROM forecasts g WHERE g.region_key = f.region_key AND g.indicator = f.indicator);
