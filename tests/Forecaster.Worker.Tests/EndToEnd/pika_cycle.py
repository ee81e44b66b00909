"""An independent client: sends a tidy CSV file as plain JSON, and prints the first forecast that comes back."""

import csv
import json
import sys

import pika


def main(address: str, path: str) -> None:
    with open(path, encoding="utf-8", newline="") as file:
        counts = [{**row, "year": int(row["year"]), "value": int(row["value"])} for row in csv.DictReader(file)]

    channel = pika.BlockingConnection(pika.URLParameters(address)).channel()
    queue = channel.queue_declare("", exclusive=True).method.queue
    channel.queue_bind(queue, "forecaster.events", "forecast.published.population")
    channel.basic_publish("", "forecaster.measurements", json.dumps({"measurements": counts}))

    _, _, body = next(channel.consume(queue, inactivity_timeout=100))
    print(body.decode())


if __name__ == "__main__":
    main(*sys.argv[1:])
