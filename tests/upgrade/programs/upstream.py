"""An upstream system that sends a point, a read and an order: upstream.py KAFKA NETWORK MIRN."""

import asyncio
import sys

from haulage_contracts.cluster import Cluster
from haulage_contracts.publisher import Publisher
from haulage_contracts.standing import Standing
from haulage_contracts.submissions import OrderSubmitted, PointSubmitted, ReadSubmitted


async def send(kafka, network, mirn):
    standing = Standing(network=network, retailer="UP", tariff_class="VI-Coastal", cycle="monthly")
    async with Publisher("/upstream", Cluster(kafka=kafka)) as publisher:
        ids = await publisher.publish(
            PointSubmitted(mirn=mirn, first_day="2018-07-01", standing=standing),
            ReadSubmitted(
                mirn=mirn, first_day="2018-07-01", last_day="2018-08-01", energy_mj=11_103
            ),
            OrderSubmitted(mirn=mirn, order="SO-1", service="special-read", day="2018-08-02"),
        )
    print(*ids)


asyncio.run(send(*sys.argv[1:]))
