-- The audit trail. Each hash covers its entry's number, time and body, and the hash before it.
CREATE TABLE trail (
    entry INTEGER PRIMARY KEY,
    at    INTEGER NOT NULL,
    body  TEXT NOT NULL,
    hash  BLOB NOT NULL
) STRICT;
INSERT INTO desk (name, value) VALUES ('trail_id', lower(hex(randomblob(16))));

ALTER TABLE items ADD COLUMN entry INTEGER;  -- where the trail first has it
ALTER TABLE items ADD COLUMN day TEXT;       -- the date of `at`, by this machine's time zone then
ALTER TABLE files ADD COLUMN folded_name TEXT NOT NULL DEFAULT '';
ALTER TABLE emergency_log ADD COLUMN entry INTEGER;
ALTER TABLE recipients ADD COLUMN had_at INTEGER;
ALTER TABLE requests ADD COLUMN offer INTEGER NOT NULL DEFAULT 1;  -- one more each time that it is sent again
ALTER TABLE requests ADD COLUMN members TEXT NOT NULL DEFAULT '';  -- whom a later offer to a group is for

UPDATE items SET day = date(at / 1000, 'unixepoch', 'localtime');
UPDATE recipients SET had_at = (
    SELECT min(arrived_at) FROM reports
    WHERE item = recipients.item AND user = recipients.user AND status IN ('delivered', 'read', 'downloaded'));

CREATE INDEX items_by_entry ON items (entry);
CREATE INDEX items_by_time ON items (at);
CREATE INDEX items_by_sender ON items (sender, key);
CREATE INDEX items_by_priority ON items (priority, key);
CREATE INDEX files_by_way ON files (via, item);
CREATE INDEX files_by_name ON files (item, folded_name);
CREATE INDEX recipients_by_user ON recipients (user, item, status);
CREATE INDEX emergency_log_of_alarm ON emergency_log (alarm, key);

-- Its words are folded before they get here.
CREATE VIRTUAL TABLE search USING fts5 (words, content = '', contentless_delete = 1, tokenize = 'ascii');

CREATE TABLE names (
    id       TEXT PRIMARY KEY,
    name     TEXT NOT NULL,
    is_group INTEGER NOT NULL
) STRICT, WITHOUT ROWID;

CREATE TABLE deadlines (
    item        INTEGER PRIMARY KEY REFERENCES items,
    seconds     INTEGER NOT NULL,
    due_at      INTEGER,                           -- set once the file is sent
    chases_left INTEGER NOT NULL,
    state       TEXT NOT NULL DEFAULT 'pending'    -- or 'met' or 'missed'
) STRICT;
CREATE INDEX deadlines_by_state ON deadlines (state, due_at);

-- These two have rows only in a copy of the shared archive.
CREATE TABLE copied_trails (
    trail TEXT PRIMARY KEY,
    entry INTEGER NOT NULL,
    hash  BLOB NOT NULL
) STRICT, WITHOUT ROWID;
CREATE TABLE copied_items (
    trail TEXT NOT NULL,
    key   INTEGER NOT NULL,   -- the item's at that desk
    item  INTEGER NOT NULL,
    outgoing INTEGER NOT NULL,
    PRIMARY KEY (trail, key)
) STRICT, WITHOUT ROWID;

-- Running totals, kept by the triggers below, so that no screen has to count recipients.
CREATE TABLE tallies (
    item     INTEGER NOT NULL,
    status   TEXT NOT NULL,
    expected INTEGER NOT NULL,
    others   INTEGER NOT NULL,
    PRIMARY KEY (item, status)
) STRICT, WITHOUT ROWID;
CREATE INDEX tallies_by_status ON tallies (status, item);

-- These three count the expected recipients of sent files for which reports were asked.
CREATE TABLE day_totals (
    day        TEXT NOT NULL,
    party      TEXT NOT NULL,
    files      INTEGER NOT NULL,
    expected   INTEGER NOT NULL,
    downloaded INTEGER NOT NULL,
    rejected   INTEGER NOT NULL,
    PRIMARY KEY (day, party)
) STRICT, WITHOUT ROWID;
CREATE TABLE unit_totals (
    user  TEXT NOT NULL,
    day   TEXT NOT NULL,
    party TEXT NOT NULL,
    sent  INTEGER NOT NULL,
    lacks INTEGER NOT NULL,
    PRIMARY KEY (user, day, party)
) STRICT, WITHOUT ROWID;
CREATE TABLE unit_months (
    user  TEXT NOT NULL,
    month TEXT NOT NULL,
    party TEXT NOT NULL,
    sent  INTEGER NOT NULL,
    lacks INTEGER NOT NULL,
    PRIMARY KEY (user, month, party)
) STRICT, WITHOUT ROWID;

CREATE VIEW counted_items AS SELECT key, day, party FROM items WHERE sent_at IS NOT NULL AND wanted = 'download';

-- Inserting into these views adds one recipient to the totals or, with a sign of -1, takes one out.
CREATE VIEW change_totals (item, user, status, sign) AS SELECT 0, '', '', 0 WHERE 0;
CREATE TRIGGER change_totals INSTEAD OF INSERT ON change_totals BEGIN
    INSERT INTO day_totals
    SELECT day, party, 0, new.sign, new.sign * (new.status = 'downloaded'), new.sign * (new.status = 'rejected')
    FROM counted_items WHERE key = new.item
    ON CONFLICT DO UPDATE SET expected = expected + excluded.expected, downloaded = downloaded + excluded.downloaded,
                              rejected = rejected + excluded.rejected;
    INSERT INTO unit_totals
    SELECT new.user, day, party, new.sign, new.sign * (new.status != 'downloaded') FROM counted_items WHERE key = new.item
    ON CONFLICT DO UPDATE SET sent = sent + excluded.sent, lacks = lacks + excluded.lacks;
    INSERT INTO unit_months
    SELECT new.user, substr(day, 1, 7), party, new.sign, new.sign * (new.status != 'downloaded')
    FROM counted_items WHERE key = new.item
    ON CONFLICT DO UPDATE SET sent = sent + excluded.sent, lacks = lacks + excluded.lacks;
END;

CREATE VIEW change_tallies (item, user, expected, status, sign) AS SELECT 0, '', 0, '', 0 WHERE 0;
CREATE TRIGGER change_tallies INSTEAD OF INSERT ON change_tallies BEGIN
    INSERT INTO tallies VALUES (new.item, new.status, new.sign * new.expected, new.sign * NOT new.expected)
    ON CONFLICT DO UPDATE SET expected = expected + excluded.expected, others = others + excluded.others;
    DELETE FROM tallies WHERE new.sign < 0 AND item = new.item AND status = new.status AND expected + others = 0;
    INSERT INTO change_totals SELECT new.item, new.user, new.status, new.sign WHERE new.expected;
END;

CREATE TRIGGER recipient_added AFTER INSERT ON recipients BEGIN
    INSERT INTO change_tallies VALUES (new.item, new.user, new.expected, new.status, 1);
END;
CREATE TRIGGER recipient_moved AFTER UPDATE OF status ON recipients BEGIN
    INSERT INTO change_tallies VALUES (old.item, old.user, old.expected, old.status, -1),
                                      (new.item, new.user, new.expected, new.status, 1);
END;
CREATE TRIGGER recipient_removed AFTER DELETE ON recipients BEGIN
    INSERT INTO change_tallies VALUES (old.item, old.user, old.expected, old.status, -1);
END;
CREATE TRIGGER file_sent AFTER UPDATE OF sent_at ON items
WHEN old.sent_at IS NULL AND new.sent_at IS NOT NULL AND new.wanted = 'download' BEGIN
    INSERT INTO day_totals VALUES (new.day, new.party, 1, 0, 0, 0) ON CONFLICT DO UPDATE SET files = files + 1;
    INSERT INTO change_totals SELECT item, user, status, 1 FROM recipients WHERE item = new.key AND expected;
END;
CREATE TRIGGER file_removed AFTER DELETE ON items WHEN old.sent_at IS NOT NULL AND old.wanted = 'download' BEGIN
    UPDATE day_totals SET files = files - 1 WHERE day = old.day AND party = old.party;
END;

INSERT INTO day_totals SELECT day, party, count(*), 0, 0, 0 FROM counted_items GROUP BY day, party;
INSERT INTO change_tallies SELECT item, user, expected, status, 1 FROM recipients;
