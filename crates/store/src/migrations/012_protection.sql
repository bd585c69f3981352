-- While a text cannot be read, `octets` has all that came, and `text` only says so.
ALTER TABLE items ADD COLUMN protection TEXT NOT NULL DEFAULT 'clear';
CREATE INDEX items_locked ON items (account, key) WHERE protection = 'locked';

ALTER TABLE files ADD COLUMN sealed_hash TEXT;  -- of the protected octets, once `hash` is that of the file itself
ALTER TABLE files ADD COLUMN key_id INTEGER;    -- under which an outgoing file was last sealed
ALTER TABLE files ADD COLUMN mikey BLOB;        -- the I_MESSAGE that came with an offer

ALTER TABLE alarms ADD COLUMN unverified INTEGER NOT NULL DEFAULT 0;
ALTER TABLE requests ADD COLUMN url TEXT;       -- of what it offered, if the file has since been uploaded again
