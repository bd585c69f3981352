-- Users who take turns at one folder each have their own copy of what came to both, and their own drafts.
DROP INDEX items_once;
CREATE UNIQUE INDEX items_once ON items (id, ifnull(sender, ''), account);
DROP INDEX items_unread;
CREATE INDEX items_unread ON items (party, conversation, account) WHERE unread;

ALTER TABLE drafts RENAME TO shared_drafts;
CREATE TABLE drafts (
    party        TEXT NOT NULL,
    conversation TEXT NOT NULL,       -- empty for the party as a whole
    account      TEXT NOT NULL,       -- empty for one from an older version, which did not record it
    text         TEXT NOT NULL,
    PRIMARY KEY (party, conversation, account)
) STRICT, WITHOUT ROWID;
INSERT INTO drafts SELECT party, conversation, '', text FROM shared_drafts;
DROP TABLE shared_drafts;

ALTER TABLE items ADD COLUMN tries INTEGER NOT NULL DEFAULT 0;

-- A file's offers after the first.
CREATE TABLE offers (
    item    INTEGER NOT NULL REFERENCES items,
    number  INTEGER NOT NULL,
    id      TEXT,                     -- of one that came in. One that goes out has its IDs in `requests`
    made_at INTEGER,                  -- null until the server has it, and for good if it was cancelled or refused
    PRIMARY KEY (item, number)
) STRICT, WITHOUT ROWID;
CREATE INDEX offers_by_id ON offers (id) WHERE id IS NOT NULL;
CREATE INDEX items_offered_by ON items (sender, stated_at) WHERE text IS NULL AND NOT outgoing;
ALTER TABLE requests ADD COLUMN begun INTEGER NOT NULL DEFAULT 0;
ALTER TABLE recipients ADD COLUMN offer INTEGER NOT NULL DEFAULT 1; -- the latest that was made to this user

-- Older versions counted an offer as made once it was queued.
INSERT INTO offers (item, number, made_at)
SELECT DISTINCT item, offer, ifnull(queued_at, at) FROM requests JOIN items ON key = item WHERE offer > 1;
UPDATE requests SET begun = 1 WHERE taken OR offer > 1;
UPDATE recipients SET offer = latest.offer
FROM (SELECT item, user, max(offer) AS offer FROM (
          SELECT item, recipient AS user, offer FROM requests WHERE offer > 1 AND recipient IS NOT NULL
          UNION ALL
          SELECT item, user, requests.offer FROM requests JOIN recipients USING (item)
          WHERE requests.offer > 1 AND members != '' AND instr(' ' || members || ' ', ' ' || user || ' '))
      GROUP BY item, user) AS latest
WHERE latest.item = recipients.item AND latest.user = recipients.user;

-- A report that cannot go now waits by itself.
ALTER TABLE owed_reports ADD COLUMN retry_at INTEGER;
ALTER TABLE owed_reports ADD COLUMN offer_id TEXT; -- if it is on a later offer
CREATE INDEX owed_reports_in_order ON owed_reports (ifnull(retry_at, due_at));
CREATE INDEX owed_reports_of_item ON owed_reports (item);

CREATE INDEX items_open_offers ON items (account, key) WHERE state IN ('offered', 'deferred');
CREATE INDEX alarms_of_item ON alarms (item) WHERE item IS NOT NULL;
CREATE INDEX emergency_log_by_entry ON emergency_log (entry);
