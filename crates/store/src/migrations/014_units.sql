-- It was fetched from the message store.
ALTER TABLE items ADD COLUMN recovered INTEGER NOT NULL DEFAULT 0;
ALTER TABLE alarms ADD COLUMN recovered INTEGER NOT NULL DEFAULT 0;
ALTER TABLE alarms ADD COLUMN off_network INTEGER NOT NULL DEFAULT 0;

-- The start and the end of each absence that the trail tells of.
CREATE TABLE presence (
    user   TEXT NOT NULL,
    at     INTEGER NOT NULL,
    desk   TEXT NOT NULL,
    entry  INTEGER NOT NULL,
    change TEXT NOT NULL,
    PRIMARY KEY (user, at, desk, entry)
) STRICT, WITHOUT ROWID;
CREATE INDEX presence_by_entry ON presence (entry);
