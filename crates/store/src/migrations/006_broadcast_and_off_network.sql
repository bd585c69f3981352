-- It travelled, or is to travel, with no server. Nobody has then vouched for its sender or its reports.
ALTER TABLE items ADD COLUMN off_network INTEGER NOT NULL DEFAULT 0;

-- How a file reached a recipient, if their report said.
ALTER TABLE reports ADD COLUMN via TEXT;
ALTER TABLE recipients ADD COLUMN via TEXT;
CREATE INDEX recipients_by_bearer ON recipients (via, item) WHERE via IN ('flute', 'mb2');
