-- docs/storage.md describes the tables. Keys have a binary collation, because the program has already folded their case.
-- 400 UTF-16 units hold any 200 characters, and keep each clustered key under 900 bytes. Times are UTC.
-- Keys that are looked up alone are nvarchar, like the parameters, so that no conversion turns a seek into a scan.

CREATE TABLE regions (
    region_key nvarchar(400) COLLATE Latin1_General_BIN2 NOT NULL PRIMARY KEY,
    region nvarchar(400) NOT NULL,
    name nvarchar(400) NULL,
    parent nvarchar(400) NULL,
    parent_key nvarchar(400) COLLATE Latin1_General_BIN2 NULL,
    search_text nvarchar(1000) COLLATE Latin1_General_BIN2 NOT NULL,
    version int NOT NULL
);
CREATE INDEX regions_by_parent ON regions (parent_key);

CREATE TABLE series (
    region_key nvarchar(400) COLLATE Latin1_General_BIN2 NOT NULL,
    indicator varchar(64) COLLATE Latin1_General_BIN2 NOT NULL,
    model varchar(64) NOT NULL,
    model_version int NOT NULL,
    parameters varchar(2000) NOT NULL,
    assigned_at datetime2(6) NULL,
    origin int NULL,
    state varbinary(max) NULL,
    covariance varbinary(max) NULL,
    learnt varbinary(max) NULL,
    failure nvarchar(max) NULL,
    region_version int NOT NULL,
    PRIMARY KEY (region_key, indicator)
);

CREATE TABLE counts (
    region_key nvarchar(400) COLLATE Latin1_General_BIN2 NOT NULL,
    year int NOT NULL,
    indicator varchar(64) COLLATE Latin1_General_BIN2 NOT NULL,
    sex varchar(6) NOT NULL,
    age varchar(7) NOT NULL,
    value float NULL,
    standard_error float NULL,
    status varchar(11) NOT NULL,
    reported_at datetime2(6) NOT NULL,
    submission_key varchar(36) NOT NULL,
    since_version int NOT NULL,
    PRIMARY KEY (region_key, year, indicator, sex, age)
);

CREATE TABLE superseded_counts (
    id bigint IDENTITY NOT NULL PRIMARY KEY,
    region_key nvarchar(400) COLLATE Latin1_General_BIN2 NOT NULL,
    year int NOT NULL,
    indicator varchar(64) COLLATE Latin1_General_BIN2 NOT NULL,
    sex varchar(6) NOT NULL,
    age varchar(7) NOT NULL,
    value float NULL,
    standard_error float NULL,
    status varchar(11) NOT NULL,
    reported_at datetime2(6) NOT NULL,
    submission_key varchar(36) NOT NULL,
    since_version int NOT NULL,
    until_version int NOT NULL
);
CREATE INDEX superseded_counts_by_region ON superseded_counts (region_key);

CREATE TABLE submissions (
    submission_key nvarchar(36) NOT NULL PRIMARY KEY,
    source nvarchar(400) NULL,
    submission_id nvarchar(400) NULL,
    fingerprint varchar(32) NULL,
    received_at datetime2(6) NOT NULL,
    added int NOT NULL,
    revised int NOT NULL,
    unchanged int NOT NULL,
    rejected int NOT NULL,
    receipt nvarchar(max) NULL
);
CREATE INDEX submissions_by_time ON submissions (received_at);

CREATE TABLE kept_messages (
    id bigint IDENTITY NOT NULL PRIMARY KEY,
    received_at datetime2(6) NOT NULL,
    source nvarchar(400) NULL,
    submission_id nvarchar(400) NOT NULL,
    reason nvarchar(max) NOT NULL,
    size int NOT NULL,
    body varbinary(max) NOT NULL
);

CREATE TABLE runs (
    run_id nvarchar(36) NOT NULL PRIMARY KEY,
    run_key nvarchar(100) NOT NULL UNIQUE,
    due_at datetime2(6) NOT NULL,
    horizon int NOT NULL,
    only_changed bit NOT NULL,
    started_at datetime2(6) NOT NULL,
    progress_at datetime2(6) NOT NULL,
    completed_at datetime2(6) NULL,
    published int NOT NULL,
    changed int NOT NULL,
    failed int NOT NULL
);
CREATE INDEX runs_by_completion ON runs (completed_at);

CREATE TABLE run_parts (
    run_id nvarchar(36) NOT NULL,
    part int NOT NULL,
    after_key nvarchar(400) COLLATE Latin1_General_BIN2 NOT NULL,
    last_key nvarchar(400) COLLATE Latin1_General_BIN2 NOT NULL,
    PRIMARY KEY (run_id, part)
);

CREATE TABLE run_failures (
    id bigint IDENTITY NOT NULL PRIMARY KEY,
    run_id nvarchar(36) NOT NULL,
    region_key nvarchar(400) COLLATE Latin1_General_BIN2 NOT NULL,
    indicator varchar(64) COLLATE Latin1_General_BIN2 NOT NULL,
    reason nvarchar(max) NOT NULL
);
CREATE INDEX run_failures_by_run ON run_failures (run_id);

CREATE TABLE forecasts (
    region_key nvarchar(400) COLLATE Latin1_General_BIN2 NOT NULL,
    indicator varchar(64) COLLATE Latin1_General_BIN2 NOT NULL,
    version int NOT NULL,
    event_id varchar(36) NOT NULL,
    run_id nvarchar(36) NOT NULL,
    published_at datetime2(6) NOT NULL,
    name nvarchar(400) NULL,
    model varchar(64) NOT NULL,
    parameters varchar(2000) NOT NULL,
    origin int NOT NULL,
    horizon int NOT NULL,
    inferred bit NOT NULL,
    details nvarchar(max) NULL,
    reconciliation nvarchar(max) NULL,
    series_indicator varchar(64) COLLATE Latin1_General_BIN2 NULL,
    region_version int NOT NULL,
    fingerprint varchar(32) NOT NULL,
    PRIMARY KEY (region_key, indicator, version)
);

CREATE TABLE forecast_points (
    region_key nvarchar(400) COLLATE Latin1_General_BIN2 NOT NULL,
    indicator varchar(64) COLLATE Latin1_General_BIN2 NOT NULL,
    version int NOT NULL,
    part int NOT NULL,
    year int NOT NULL,
    sex varchar(6) NOT NULL,
    age varchar(7) NOT NULL,
    value bigint NOT NULL,
    lower80 bigint NOT NULL,
    upper80 bigint NOT NULL,
    lower95 bigint NOT NULL,
    upper95 bigint NOT NULL,
    unreconciled bigint NULL,
    PRIMARY KEY (region_key, indicator, version, part, year)
);

CREATE TABLE flags (
    id bigint IDENTITY NOT NULL PRIMARY KEY,
    region_key nvarchar(400) COLLATE Latin1_General_BIN2 NOT NULL,
    indicator varchar(64) COLLATE Latin1_General_BIN2 NOT NULL,
    year int NOT NULL,
    sex varchar(6) NOT NULL,
    age varchar(7) NOT NULL,
    value float NOT NULL,
    expected bigint NOT NULL,
    lower95 bigint NOT NULL,
    upper95 bigint NOT NULL,
    hint nvarchar(400) NULL,
    event_id varchar(36) NOT NULL,
    submission_id nvarchar(400) NOT NULL,
    source nvarchar(400) NULL,
    flagged_at datetime2(6) NOT NULL,
    region_version int NOT NULL
);
CREATE INDEX flags_by_region ON flags (region_key);

CREATE TABLE outbox (
    id bigint IDENTITY NOT NULL PRIMARY KEY,
    transport varchar(16) NOT NULL,
    event_id varchar(36) NOT NULL,
    routing_key varchar(100) NOT NULL,
    message_type varchar(64) NOT NULL,
    created_at datetime2(6) NOT NULL,
    body varbinary(max) NOT NULL
);

CREATE TABLE leases (
    name nvarchar(64) NOT NULL PRIMARY KEY,
    owner varchar(36) NOT NULL,
    expires_at datetime2(6) NOT NULL
);
GO

CREATE VIEW latest_forecasts AS
SELECT r.region, r.name, f.indicator, f.model, f.origin, f.version, f.published_at, f.inferred,
       p.year, p.sex, p.age, p.value, p.lower80, p.upper80, p.lower95, p.upper95, p.unreconciled
FROM forecasts f
JOIN regions r ON r.region_key = f.region_key
JOIN forecast_points p ON p.region_key = f.region_key AND p.indicator = f.indicator AND p.version = f.version
WHERE f.version = (SELECT MAX(g.version) FROM forecasts g WHERE g.region_key = f.region_key AND g.indicator = f.indicator);
GO
