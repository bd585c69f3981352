-- The groups that a user has chosen to join or to leave. One with no row is joined.
CREATE TABLE group_choices (
    account   TEXT NOT NULL,
    group_id  TEXT NOT NULL,
    is_wanted INTEGER NOT NULL,
    PRIMARY KEY (account, group_id)
) STRICT, WITHOUT ROWID;
