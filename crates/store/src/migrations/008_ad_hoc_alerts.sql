-- An ad hoc alert is cancelled in a form of its own, and says what has happened.
ALTER TABLE alarms ADD COLUMN is_ad_hoc INTEGER NOT NULL DEFAULT 0;
ALTER TABLE alarms ADD COLUMN criteria TEXT;
ALTER TABLE alarms ADD COLUMN information TEXT;
