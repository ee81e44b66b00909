"""Keeps a copy of every current forecast in a SQLite file. It can be stopped for any time, and survives a restore of the service's store.

    FORECASTER_URL=http://127.0.0.1:5080 python3 mirror.py mirror.db

FORECASTER_API_KEY has the key, if one is needed. With the broker's address in AMQP_URL, and pika installed, changes arrive at once.
Without it the mirror asks every minute. Leave it out if the key is for some regions only, since the events are of all regions.
"""

import json
import os
import sqlite3
import sys
import time
import unicodedata
import urllib.error
import urllib.parse
import urllib.request
from typing import Any

POLL_SECONDS = 60
Message = dict[str, Any]

db = sqlite3.connect(sys.argv[1])
db.execute("CREATE TABLE IF NOT EXISTS forecasts (region TEXT, indicator TEXT, body TEXT, PRIMARY KEY (region, indicator))")
db.execute("CREATE TABLE IF NOT EXISTS position (id INTEGER PRIMARY KEY, cursor TEXT)")


def cursor() -> str:
    return str(db.execute("SELECT COALESCE(MAX(cursor), '') FROM position").fetchone()[0])


def apply(forecasts: list[Message], reached: str) -> None:
    """The caller commits, so that the forecasts and the cursor are saved together."""
    for forecast in forecasts:
        # A region is the same whatever its case. A forecast with no points is a retraction.
        key = (unicodedata.normalize("NFKC", forecast["region"]).casefold(), forecast["indicator"])
        db.execute("DELETE FROM forecasts WHERE region = ? AND indicator = ?", key)
        if forecast["points"]:
            db.execute("INSERT INTO forecasts VALUES (?, ?, ?)", (*key, json.dumps(forecast)))
    db.execute("REPLACE INTO position VALUES (1, ?)", (reached,))


def read_page() -> Message:
    address = f"{os.environ['FORECASTER_URL']}/v1/changes?{urllib.parse.urlencode({'after': cursor(), 'limit': 1000})}"
    request = urllib.request.Request(address, headers={"X-Api-Key": os.environ.get("FORECASTER_API_KEY", "")})
    try:
        with urllib.request.urlopen(request, timeout=60) as response:
            page: Message = json.load(response)
            return page
    except urllib.error.HTTPError as error:
        if error.code != 410:
            raise
    # The store has been restored, so what was read from it before may never have happened.
    db.execute("DELETE FROM forecasts")
    return {"items": [], "cursor": "", "more": True}


def catch_up() -> None:
    """One transaction, so that nobody who reads the copy sees half of a reload."""
    with db:
        more = True
        while more:
            page = read_page()
            apply(page["items"], page["cursor"])
            more = page["more"]
    print("In step", flush=True)


def follow_events(address: str) -> None:
    import pika

    with pika.BlockingConnection(pika.URLParameters(address)) as connection:
        # The queue need not outlast this program, since it catches up over HTTP.
        channel = connection.channel()
        queue = channel.queue_declare("", exclusive=True).method.queue
        channel.queue_bind(queue, "forecaster.events", "forecast.published.*")
        channel.queue_bind(queue, "forecaster.events", "run.completed")
        catch_up()
        for delivery, _, body in channel.consume(queue, auto_ack=True, inactivity_timeout=POLL_SECONDS):
            event = json.loads(body or "{}")
            if event.get("previousCursor") == cursor():
                with db:
                    apply([event], event["cursor"])
            elif delivery is None or (delivery.routing_key == "run.completed" and event["cursor"] != cursor()):
                # Any other forecast was a repeat, or came out of turn. The end of its run shows whether something was missed.
                catch_up()


while True:
    try:
        if "AMQP_URL" in os.environ:
            follow_events(os.environ["AMQP_URL"])
        else:
            catch_up()
            time.sleep(POLL_SECONDS)
    except Exception as error:  # The service or the broker is away, and nothing is lost by waiting.
        print(f"Trying again shortly: {error!r}", file=sys.stderr, flush=True)
        time.sleep(2)
