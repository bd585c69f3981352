-- A status or position that came off-network has no server to vouch for its sender.
ALTER TABLE units ADD COLUMN status_off_network INTEGER NOT NULL DEFAULT 0;
ALTER TABLE units ADD COLUMN position_off_network INTEGER NOT NULL DEFAULT 0;

-- Each was noted with the time of the text that carried it.
WITH unvouched AS MATERIALIZED (SELECT sender, at FROM items WHERE off_network AND NOT outgoing)
UPDATE units SET status_off_network = ((user, status_at) IN unvouched) IS TRUE,
                 position_off_network = ((user, position_at) IN unvouched) IS TRUE;

-- Without it, a page of sent texts costs a walk through all that were received between them.
CREATE INDEX items_written ON items (key) WHERE sent_at IS NOT NULL AND text IS NOT NULL;
