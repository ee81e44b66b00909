-- An event that the broker has refused waits here while later ones go out.
ALTER TABLE outbox ADD refused bit NOT NULL DEFAULT 0;
GO

CREATE INDEX outbox_by_refusal ON outbox (refused, id);
