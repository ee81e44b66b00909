"""Sends Jember's latest counts. Needs pika, and the broker's address in AMQP_URL."""

import json
import os

import pika

counts = {2015: 2407115, 2016: 2419000, 2017: 2430185}
submission = {
    # With a source and an id, it is safe to send this again after any doubt.
    "source": "BPS",
    "id": "jember-2017",
    "measurements": [{"region": "3509", "indicator": "population", "year": year, "value": value} for year, value in counts.items()],
}

with pika.BlockingConnection(pika.URLParameters(os.environ["AMQP_URL"])) as connection:
    channel = connection.channel()
    channel.confirm_delivery()
    channel.basic_publish("forecaster.measurements", "", json.dumps(submission), pika.BasicProperties(delivery_mode=2), mandatory=True)
