ALTER TABLE items ADD COLUMN needs_reply INTEGER NOT NULL DEFAULT 0;
ALTER TABLE items ADD COLUMN is_position INTEGER NOT NULL DEFAULT 0;
ALTER TABLE items ADD COLUMN version INTEGER NOT NULL DEFAULT 1;
ALTER TABLE items ADD COLUMN first_version TEXT; -- its Message ID, from the second version on
CREATE INDEX items_by_first_version ON items (first_version, version) WHERE first_version IS NOT NULL;
CREATE INDEX items_by_reply ON items (reply_to) WHERE reply_to IS NOT NULL;

-- The groups and units of an item whose party is 'several'. A group has an upload of its own.
CREATE TABLE addressees (
    item         INTEGER NOT NULL REFERENCES items,
    party        TEXT NOT NULL,
    conversation TEXT NOT NULL,
    problem_code TEXT, problem_message TEXT, problem_sip_status INTEGER, problem_warning INTEGER,
    url TEXT, key_id INTEGER, sealed_hash TEXT,
    UNIQUE (item, party)
) STRICT;
CREATE INDEX addressees_by_party ON addressees (party, item);
CREATE INDEX addressees_by_conversation ON addressees (party, conversation, item);

-- Both are null where they are the item's own.
ALTER TABLE requests ADD COLUMN party TEXT;
ALTER TABLE requests ADD COLUMN conversation TEXT;
ALTER TABLE requests ADD COLUMN is_ended INTEGER NOT NULL DEFAULT 0;

-- A request has a URL of its own only once its file has been uploaded again.
CREATE VIEW request_urls AS
SELECT id, ifnull(requests.url, iif(addressees.item IS NULL, files.url, addressees.url)) AS url
FROM requests JOIN files USING (item)
LEFT JOIN addressees ON addressees.item = requests.item AND addressees.party = requests.party AND addressees.party LIKE 'group %';

ALTER TABLE recipients ADD COLUMN through TEXT NOT NULL DEFAULT ''; -- groups, with spaces between
ALTER TABLE recipients ADD COLUMN added_at INTEGER;

-- Files whose new version has gone.
CREATE TABLE owed_recalls (item INTEGER PRIMARY KEY REFERENCES items) STRICT;

CREATE TABLE saved_audiences (folded_name TEXT PRIMARY KEY, body TEXT NOT NULL) STRICT, WITHOUT ROWID;

CREATE TABLE incidents (
    id          TEXT PRIMARY KEY,
    folded_name TEXT NOT NULL,
    opened_at   INTEGER NOT NULL,
    is_open     INTEGER NOT NULL,
    entry       INTEGER NOT NULL, -- the latest that tells of it
    body        TEXT NOT NULL
) STRICT;
CREATE INDEX incidents_by_name ON incidents (folded_name);

-- Of the open ones, for filing what arrives.
CREATE TABLE incident_members (
    incident     TEXT NOT NULL,
    party        TEXT NOT NULL,
    conversation TEXT NOT NULL,
    PRIMARY KEY (party, incident)
) STRICT, WITHOUT ROWID;

CREATE TABLE incident_items (
    incident TEXT NOT NULL,
    item     INTEGER NOT NULL REFERENCES items,
    PRIMARY KEY (incident, item)
) STRICT, WITHOUT ROWID;
CREATE INDEX incident_items_by_item ON incident_items (item);

CREATE TABLE incident_log (
    desk     TEXT NOT NULL,
    entry    INTEGER NOT NULL,
    incident TEXT NOT NULL,
    at       INTEGER NOT NULL,
    body     TEXT NOT NULL,
    PRIMARY KEY (desk, entry)
) STRICT, WITHOUT ROWID;
CREATE INDEX incident_log_by_incident ON incident_log (incident, at);

ALTER TABLE drafts ADD COLUMN body TEXT; -- all of it, if it is more than a text
