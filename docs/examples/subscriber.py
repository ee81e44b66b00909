"""Prints every forecast. Needs pika, and the broker's address in AMQP_URL."""

import json
import os

import pika

with pika.BlockingConnection(pika.URLParameters(os.environ["AMQP_URL"])) as connection:
    channel = connection.channel()
    # A durable queue of its own keeps the forecasts while this program is not running.
    channel.queue_declare("reports", durable=True, arguments={"x-queue-type": "quorum"})
    channel.queue_bind("reports", "forecaster.events", "forecast.published.*")
    print("Waiting for forecasts", flush=True)

    for delivery, _, body in channel.consume("reports"):
        forecast = json.loads(body)
        for point in forecast["points"]:
            print(forecast["region"], point["year"], point["value"], flush=True)
        channel.basic_ack(delivery.delivery_tag)
