ALTER TABLE files ADD COLUMN via TEXT NOT NULL DEFAULT 'http';
ALTER TABLE files ADD COLUMN requested_priority INTEGER;
ALTER TABLE files ADD COLUMN inline BLOB;  -- a file that came inside signalling, for as long as it can be accepted
CREATE INDEX files_by_url ON files (url) WHERE url IS NOT NULL;

-- How the network holds an outgoing item up.
ALTER TABLE items ADD COLUMN holdup TEXT;
ALTER TABLE items ADD COLUMN retry_at INTEGER;

-- Every step in the release of a file.
CREATE TABLE releases (
    key       INTEGER PRIMARY KEY AUTOINCREMENT,
    item      INTEGER NOT NULL REFERENCES items,
    stage     TEXT NOT NULL,
    actor     TEXT,              -- who ends it; none is the network
    reason    TEXT,
    remaining INTEGER,
    at        INTEGER NOT NULL
) STRICT;
CREATE INDEX releases_of_item ON releases (item);
