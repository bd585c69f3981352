-- The files of items that retention has removed, until they are deleted too.
CREATE TABLE files_to_delete (
    item INTEGER PRIMARY KEY,
    path TEXT,
    size INTEGER,
    hash TEXT
) STRICT;

-- A name stays taken after its file is moved away. Windows and macOS are blind to case.
CREATE INDEX files_by_path ON files (path COLLATE NOCASE) WHERE path IS NOT NULL;

-- The latest time that retention has reason to believe.
INSERT INTO desk SELECT 'believed_time', at FROM trail ORDER BY entry DESC LIMIT 1;

-- Only in a copy of the shared archive: reports that came to one desk, until the sending desk's item is there.
CREATE TABLE stray_reports (
    id   TEXT NOT NULL,
    body TEXT NOT NULL
) STRICT;
CREATE INDEX stray_reports_by_id ON stray_reports (id);
