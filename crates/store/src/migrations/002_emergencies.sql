ALTER TABLE items ADD COLUMN priority TEXT NOT NULL DEFAULT 'normal';
ALTER TABLE items ADD COLUMN alias TEXT;
ALTER TABLE items ADD COLUMN status INTEGER; -- an enhanced status; the text then has its words

-- What lasts of each user who has signed in at this desk.
CREATE TABLE accounts (
    account      TEXT PRIMARY KEY,
    in_emergency INTEGER NOT NULL DEFAULT 0,
    aliases      TEXT NOT NULL DEFAULT ''   -- those to activate, with spaces between
) STRICT;

-- The alarms that are open. A closed one lives on in the log.
CREATE TABLE alarms (
    id                 TEXT PRIMARY KEY,
    kind               TEXT NOT NULL,
    priority           TEXT NOT NULL,
    state              TEXT NOT NULL,
    group_id           TEXT,
    user               TEXT,
    alias              TEXT,
    organisation       TEXT,
    latitude           REAL,
    longitude          REAL,
    item               INTEGER REFERENCES items,
    raised_at          INTEGER NOT NULL,
    acknowledged_at    INTEGER,
    acknowledged_by    TEXT,
    cancelled_at       INTEGER,
    cancelled_by       TEXT,
    unconfirmed_since  INTEGER,
    problem_code       TEXT,
    problem_message    TEXT,
    problem_sip_status INTEGER,
    problem_warning    INTEGER
) STRICT;

CREATE TABLE emergency_log (
    key      INTEGER PRIMARY KEY AUTOINCREMENT,
    at       INTEGER NOT NULL,
    act      TEXT NOT NULL,
    actor    TEXT,
    alarm    TEXT,
    kind     TEXT,
    priority TEXT,
    group_id TEXT,
    user     TEXT,
    verdict  TEXT,
    note     TEXT
) STRICT;

-- Each user's latest enhanced status and position.
CREATE TABLE units (
    user        TEXT PRIMARY KEY,
    status      INTEGER,
    status_text TEXT,
    status_at   INTEGER,
    latitude    REAL,
    longitude   REAL,
    position_at INTEGER
) STRICT;
