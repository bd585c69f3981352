-- Times are milliseconds since 1970 in UTC. A party is 'group <URI>', 'user <URI>' or 'unknown'.

CREATE TABLE desk (
    name  TEXT PRIMARY KEY,
    value TEXT NOT NULL
) STRICT;

CREATE TABLE conversations (
    party   TEXT NOT NULL,
    id      TEXT NOT NULL,
    title   TEXT NOT NULL,
    last_at INTEGER NOT NULL,
    PRIMARY KEY (party, id)
) STRICT, WITHOUT ROWID;

-- Every text and file, sent or received, in the order of arrival. The outbox is the rows not yet sent.
CREATE TABLE items (
    key                INTEGER PRIMARY KEY AUTOINCREMENT,
    account            TEXT NOT NULL, -- who was signed in; only they may send, fetch or report it
    party              TEXT NOT NULL,
    conversation       TEXT NOT NULL,
    id                 TEXT NOT NULL,
    outgoing           INTEGER NOT NULL,
    sender             TEXT,
    controller         TEXT,
    at                 INTEGER NOT NULL,
    queued_at          INTEGER,
    sent_at            INTEGER,
    stated_at          INTEGER,
    reply_to           TEXT,
    text               TEXT,
    octets             BLOB,          -- a received text's payloads, as they came
    wanted             TEXT,
    chosen             INTEGER NOT NULL DEFAULT 0,
    unread             INTEGER NOT NULL DEFAULT 0,
    state              TEXT NOT NULL,
    problem_code       TEXT,
    problem_message    TEXT,
    problem_sip_status INTEGER,
    problem_warning    INTEGER,
    FOREIGN KEY (party, conversation) REFERENCES conversations DEFERRABLE INITIALLY DEFERRED
) STRICT;

CREATE UNIQUE INDEX items_once ON items (id, ifnull(sender, ''));
CREATE INDEX items_of_party ON items (party, key);
CREATE INDEX items_of_conversation ON items (party, conversation, key);
CREATE INDEX items_unread ON items (party, conversation) WHERE unread;
CREATE INDEX items_unfinished ON items (account, key) WHERE state IN ('waiting', 'held', 'sending', 'downloading');
CREATE INDEX items_distributed ON items (key) WHERE sent_at IS NOT NULL AND text IS NULL;

CREATE TABLE files (
    item            INTEGER PRIMARY KEY REFERENCES items,
    name            TEXT NOT NULL,    -- as offered; never used as a path
    size            INTEGER,
    media_type      TEXT,
    hash            TEXT,
    mandatory       INTEGER NOT NULL,
    available_for   INTEGER,          -- seconds, counted from the upload
    available_until INTEGER,
    lapses_at       INTEGER,          -- when to mark silent recipients as expired; cleared once done
    url             TEXT,
    path            TEXT              -- relative to the data folder
) STRICT;

CREATE INDEX files_lapsing ON files (lapses_at) WHERE lapses_at IS NOT NULL;

-- The requests that carry an outgoing item: one, or one for each chosen member.
CREATE TABLE requests (
    id        TEXT PRIMARY KEY,
    item      INTEGER NOT NULL REFERENCES items,
    recipient TEXT,
    taken     INTEGER NOT NULL DEFAULT 0
) STRICT;

CREATE INDEX requests_of_item ON requests (item);

-- Each recipient's furthest status, and the times of the report that set it.
CREATE TABLE recipients (
    item        INTEGER NOT NULL REFERENCES items,
    user        TEXT NOT NULL,
    expected    INTEGER NOT NULL,
    status      TEXT NOT NULL,
    reported_at INTEGER,
    stated_at   INTEGER,
    aggregated  INTEGER NOT NULL DEFAULT 0,
    PRIMARY KEY (item, user)
) STRICT, WITHOUT ROWID;

-- Every report, repeats and latecomers too.
CREATE TABLE reports (
    key        INTEGER PRIMARY KEY,
    item       INTEGER NOT NULL REFERENCES items,
    user       TEXT NOT NULL,
    status     TEXT NOT NULL,
    arrived_at INTEGER NOT NULL,
    stated_at  INTEGER,
    aggregated INTEGER NOT NULL
) STRICT;

CREATE INDEX reports_of_recipient ON reports (item, user);

-- The reports that this desk has yet to send.
CREATE TABLE owed_reports (
    key    INTEGER PRIMARY KEY AUTOINCREMENT,
    item   INTEGER NOT NULL REFERENCES items,
    kind   TEXT NOT NULL,
    due_at INTEGER NOT NULL
) STRICT;

CREATE TABLE drafts (
    party        TEXT NOT NULL,
    conversation TEXT NOT NULL,       -- empty for the party as a whole
    text         TEXT NOT NULL,
    PRIMARY KEY (party, conversation)
) STRICT, WITHOUT ROWID;
