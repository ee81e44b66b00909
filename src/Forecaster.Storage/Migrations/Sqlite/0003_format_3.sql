-- What was found of a version, as JSON, so that no reader has to work it out from the version's words. Null in earlier formats.
ALTER TABLE forecasts ADD COLUMN findings TEXT NULL;
