-- docs/storage.md describes the tables. Times are UTC, as text that sorts.

CREATE TABLE regions (
    region_key TEXT NOT NULL PRIMARY KEY,
    region TEXT NOT NULL,
    name TEXT NULL,
    parent TEXT NULL,
    parent_key TEXT NULL,
    search_text TEXT NOT NULL,
    version INTEGER NOT NULL
) WITHOUT ROWID;
CREATE INDEX regions_by_parent ON regions (parent_key);

CREATE TABLE series (
    region_key TEXT NOT NULL,
    indicator TEXT NOT NULL,
    model TEXT NOT NULL,
    model_version INTEGER NOT NULL,
    parameters TEXT NOT NULL,
    assigned_at TEXT NULL,
    origin INTEGER NULL,
    state BLOB NULL,
    covariance BLOB NULL,
    learnt BLOB NULL,
    failure TEXT NULL,
    region_version INTEGER NOT NULL,
    PRIMARY KEY (region_key, indicator)
);

CREATE TABLE counts (
    region_key TEXT NOT NULL,
    year INTEGER NOT NULL,
    indicator TEXT NOT NULL,
    sex TEXT NOT NULL,
    age TEXT NOT NULL,
    value REAL NULL,
    standard_error REAL NULL,
    status TEXT NOT NULL,
    reported_at TEXT NOT NULL,
    submission_key TEXT NOT NULL,
    since_version INTEGER NOT NULL,
    PRIMARY KEY (region_key, year, indicator, sex, age)
) WITHOUT ROWID;

CREATE TABLE superseded_counts (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    region_key TEXT NOT NULL,
    year INTEGER NOT NULL,
    indicator TEXT NOT NULL,
    sex TEXT NOT NULL,
    age TEXT NOT NULL,
    value REAL NULL,
    standard_error REAL NULL,
    status TEXT NOT NULL,
    reported_at TEXT NOT NULL,
    submission_key TEXT NOT NULL,
    since_version INTEGER NOT NULL,
    until_version INTEGER NOT NULL
);
CREATE INDEX superseded_counts_by_region ON superseded_counts (region_key);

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
    receipt TEXT NULL
) WITHOUT ROWID;
CREATE INDEX submissions_by_time ON submissions (received_at);

CREATE TABLE kept_messages (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    received_at TEXT NOT NULL,
    source TEXT NULL,
    submission_id TEXT NOT NULL,
    reason TEXT NOT NULL,
    size INTEGER NOT NULL,
    body BLOB NOT NULL
);

CREATE TABLE runs (
    run_id TEXT NOT NULL PRIMARY KEY,
    run_key TEXT NOT NULL UNIQUE,
    due_at TEXT NOT NULL,
    horizon INTEGER NOT NULL,
    only_changed INTEGER NOT NULL,
    started_at TEXT NOT NULL,
    progress_at TEXT NOT NULL,
    completed_at TEXT NULL,
    published INTEGER NOT NULL,
    changed INTEGER NOT NULL,
    failed INTEGER NOT NULL
);
CREATE INDEX runs_by_completion ON runs (completed_at);

CREATE TABLE run_parts (
    run_id TEXT NOT NULL,
    part INTEGER NOT NULL,
    after_key TEXT NOT NULL,
    last_key TEXT NOT NULL,
    PRIMARY KEY (run_id, part)
) WITHOUT ROWID;

CREATE TABLE run_failures (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    run_id TEXT NOT NULL,
    region_key TEXT NOT NULL,
    indicator TEXT NOT NULL,
    reason TEXT NOT NULL
);
CREATE INDEX run_failures_by_run ON run_failures (run_id);

CREATE TABLE forecasts (
    region_key TEXT NOT NULL,
    indicator TEXT NOT NULL,
    version INTEGER NOT NULL,
    event_id TEXT NOT NULL,
    run_id TEXT NOT NULL,
    published_at TEXT NOT NULL,
    name TEXT NULL,
    model TEXT NOT NULL,
    parameters TEXT NOT NULL,
    origin INTEGER NOT NULL,
    horizon INTEGER NOT NULL,
    inferred INTEGER NOT NULL,
    details TEXT NULL,
    reconciliation TEXT NULL,
    series_indicator TEXT NULL,
    region_version INTEGER NOT NULL,
    fingerprint TEXT NOT NULL,
    PRIMARY KEY (region_key, indicator, version)
) WITHOUT ROWID;

CREATE TABLE forecast_points (
    region_key TEXT NOT NULL,
    indicator TEXT NOT NULL,
    version INTEGER NOT NULL,
    part INTEGER NOT NULL,
    year INTEGER NOT NULL,
    sex TEXT NOT NULL,
    age TEXT NOT NULL,
    value INTEGER NOT NULL,
    lower80 INTEGER NOT NULL,
    upper80 INTEGER NOT NULL,
    lower95 INTEGER NOT NULL,
    upper95 INTEGER NOT NULL,
    unreconciled INTEGER NULL,
    PRIMARY KEY (region_key, indicator, version, part, year)
) WITHOUT ROWID;

CREATE TABLE flags (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    region_key TEXT NOT NULL,
    indicator TEXT NOT NULL,
    year INTEGER NOT NULL,
    sex TEXT NOT NULL,
    age TEXT NOT NULL,
    value REAL NOT NULL,
    expected INTEGER NOT NULL,
    lower95 INTEGER NOT NULL,
    upper95 INTEGER NOT NULL,
    hint TEXT NULL,
    event_id TEXT NOT NULL,
    submission_id TEXT NOT NULL,
    source TEXT NULL,
    flagged_at TEXT NOT NULL,
    region_version INTEGER NOT NULL
);
CREATE INDEX flags_by_region ON flags (region_key);

CREATE TABLE outbox (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    transport TEXT NOT NULL,
    event_id TEXT NOT NULL,
    routing_key TEXT NOT NULL,
    message_type TEXT NOT NULL,
    created_at TEXT NOT NULL,
    body BLOB NOT NULL
);

CREATE TABLE leases (
    name TEXT NOT NULL PRIMARY KEY,
    owner TEXT NOT NULL,
    expires_at TEXT NOT NULL
);

CREATE VIEW latest_forecasts AS
SELECT r.region, r.name, f.indicator, f.model, f.origin, f.version, f.published_at, f.inferred,
       p.year, p.sex, p.age, p.value, p.lower80, p.upper80, p.lower95, p.upper95, p.unreconciled
FROM forecasts f
JOIN regions r ON r.region_key = f.region_key
JOIN forecast_points p ON p.region_key = f.region_key AND p.indicator = f.indicator AND p.version = f.version
WHERE f.version = (SELECT MAX(g.version) FROM forecasts g WHERE g.region_key = f.region_key AND g.indicator = f.indicator);
