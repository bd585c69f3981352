-- An item happens when it goes or arrives, not when it is written.
DROP INDEX items_by_time;
CREATE INDEX items_by_time ON items (ifnull(sent_at, at));
CREATE INDEX items_by_writing ON items (at) WHERE outgoing;
UPDATE items SET day = date(sent_at / 1000, 'unixepoch', 'localtime')
WHERE date(sent_at / 1000, 'unixepoch', 'localtime') != date(at / 1000, 'unixepoch', 'localtime');

ALTER TABLE items ADD COLUMN last_report_at INTEGER; -- from then on, its recipients stood as they do now
ALTER TABLE items ADD COLUMN recalled_at INTEGER;    -- when its own sender released it
UPDATE items SET last_report_at = (SELECT max(arrived_at) FROM reports WHERE item = items.key) WHERE outgoing;
UPDATE items SET recalled_at = (SELECT at FROM releases WHERE item = items.key AND stage = 'released' AND actor = sender)
WHERE key IN (SELECT item FROM releases);

ALTER TABLE files ADD COLUMN sha256 TEXT;            -- in hex, of a file that this desk sent
CREATE INDEX files_by_sha256 ON files (sha256) WHERE sha256 IS NOT NULL;
CREATE INDEX files_by_hash ON files (hash) WHERE hash IS NOT NULL;

ALTER TABLE names ADD COLUMN is_desk INTEGER NOT NULL DEFAULT 0;
ALTER TABLE names ADD COLUMN members TEXT NOT NULL DEFAULT '';

-- A desk is '' in its own database, and its trail's name in a copy of the shared archive.
ALTER TABLE emergency_log ADD COLUMN desk TEXT NOT NULL DEFAULT '';

-- The trail's acts, and the states in which items came to rest.
CREATE TABLE acts (
    desk   TEXT NOT NULL,
    entry  INTEGER NOT NULL,
    at     INTEGER NOT NULL,
    act    TEXT NOT NULL,
    item   INTEGER,
    actor  TEXT,
    users  TEXT NOT NULL,
    detail TEXT,
    PRIMARY KEY (desk, entry)
) STRICT, WITHOUT ROWID;
CREATE INDEX acts_by_time ON acts (at);
CREATE INDEX acts_of_item ON acts (item, at) WHERE item IS NOT NULL;
CREATE INDEX acts_of_desk ON acts (desk, act, at) WHERE item IS NULL;

CREATE VIEW desk_users (user) AS
SELECT id FROM names WHERE is_desk UNION SELECT actor FROM acts WHERE item IS NULL AND act = 'desk-opened' AND actor IS NOT NULL;

-- Only in a copy of the shared archive. A restored desk's trail repeats entries, which their hashes tell.
CREATE TABLE copied_entries (
    key      INTEGER PRIMARY KEY,
    desk     TEXT NOT NULL,
    entry    INTEGER NOT NULL,
    at       INTEGER NOT NULL,
    body     TEXT NOT NULL,
    hash     BLOB NOT NULL UNIQUE,
    previous BLOB
) STRICT;

-- The totals leave out those who never had a file that was recalled.
ALTER TABLE unit_totals ADD COLUMN rejected INTEGER NOT NULL DEFAULT 0;
DROP TRIGGER change_totals;
DROP VIEW counted_items;
CREATE VIEW counted_items AS SELECT key, day, party, recalled_at FROM items WHERE sent_at IS NOT NULL AND wanted = 'download';
CREATE TRIGGER change_totals INSTEAD OF INSERT ON change_totals
WHEN new.status = 'downloaded' OR (SELECT recalled_at FROM items WHERE key = new.item) IS NULL BEGIN
    INSERT INTO day_totals
    SELECT day, party, 0, new.sign, new.sign * (new.status = 'downloaded'), new.sign * (new.status = 'rejected')
    FROM counted_items WHERE key = new.item
    ON CONFLICT DO UPDATE SET expected = expected + excluded.expected, downloaded = downloaded + excluded.downloaded,
                              rejected = rejected + excluded.rejected;
    INSERT INTO unit_totals
    SELECT new.user, day, party, new.sign, new.sign * (new.status != 'downloaded'), new.sign * (new.status = 'rejected')
    FROM counted_items WHERE key = new.item
    ON CONFLICT DO UPDATE SET sent = sent + excluded.sent, lacks = lacks + excluded.lacks, rejected = rejected + excluded.rejected;
    INSERT INTO unit_months
    SELECT new.user, substr(day, 1, 7), party, new.sign, new.sign * (new.status != 'downloaded')
    FROM counted_items WHERE key = new.item
    ON CONFLICT DO UPDATE SET sent = sent + excluded.sent, lacks = lacks + excluded.lacks;
END;
CREATE TRIGGER file_recalled BEFORE UPDATE OF recalled_at ON items WHEN old.recalled_at IS NULL BEGIN
    INSERT INTO change_totals SELECT item, user, status, -1 FROM recipients WHERE item = old.key AND expected AND status != 'downloaded';
END;

DELETE FROM day_totals;
DELETE FROM unit_totals;
DELETE FROM unit_months;
INSERT INTO unit_totals
SELECT user, day, party, count(*), sum(status != 'downloaded'), sum(status = 'rejected')
FROM counted_items JOIN recipients ON item = key WHERE expected AND (status = 'downloaded' OR recalled_at IS NULL) GROUP BY 1, 2, 3;
INSERT INTO unit_months SELECT user, substr(day, 1, 7), party, sum(sent), sum(lacks) FROM unit_totals GROUP BY 1, 2, 3;
INSERT INTO day_totals
SELECT day, party, sum(files), sum(sent), sum(sent - lacks), sum(rejected) FROM (
    SELECT day, party, 0 AS files, sent, lacks, rejected FROM unit_totals UNION ALL SELECT day, party, 1, 0, 0, 0 FROM counted_items)
GROUP BY 1, 2;
