"""From the inbox to both projections: in bulk, and one read at a time."""

import asyncio
import statistics
from collections import Counter
from time import perf_counter

import asyncpg
from aiokafka import AIOKafkaProducer
from confluent_kafka import Producer

from haulage_contracts.api.billing import Explanation, LedgerSummary
from haulage_contracts.cluster import partition_of
from haulage_contracts.topics import METERING_INBOX
from tests.benchmarks import baselines
from tests.benchmarks.figures import Stopwatch, say, timed
from tests.benchmarks.network import read_message

INBOX = METERING_INBOX.name
SINGLE_READS = 100


def measure_throughput(rig, network, figures):
    """Each round of reads is published in one transaction, and timed from its commit."""
    options = {"bootstrap.servers": rig.kafka, "partitioner": "murmur2", "compression.type": "zstd"}
    producer = Producer(
        options | {"transactional.id": "upstream", "transaction.timeout.ms": 600_000}
    )
    producer.init_transactions()
    used = Counter()

    def load(messages, watch):
        producer.begin_transaction()
        for number, (mirn, message) in enumerate(messages, 1):
            producer.produce(INBOX, message, mirn)
            if number % 50_000 == 0:
                producer.flush()
        producer.flush()
        used.subtract(rig.processor_seconds())
        with watch.running():
            producer.commit_transaction()
            rig.client.catch_up("Billing")
        used.update(rig.processor_seconds())

    load(network.point_messages(), points := Stopwatch())
    figures.add(
        "Points, inbox to projection", f"{len(network.sites) / points.seconds:,.0f} a second"
    )
    used.clear()
    starts = asyncio.run(baselines.ends(rig.kafka, INBOX))
    sizes, reads, explained = (rig.log_bytes(), rig.database_bytes()), Stopwatch(), []
    for round in range(network.rounds):
        load(network.read_messages(round), reads)
        explained.append(_explain_ms(rig, network))
        say(f"Round {round + 1} of {network.rounds} is billed after {reads.seconds:.1f} s")
    count = network.read_count
    assert rig.client.get("/billing/summary", LedgerSummary).charges == count

    copy_seconds = asyncio.run(baselines.copy_seconds(rig.kafka, starts, count))
    figures.rates("Read to charge", count, reads.seconds, copy_seconds, 0.125)
    peaks = (f"{name} {rig.peak_mb(name)} MB" for name in ("metering", "billing"))
    figures.add("Peak memory, read to charge", ", ".join(peaks))
    shares = (f"{name} {seconds / count * 1e6:.0f}" for name, seconds in used.most_common(4))
    figures.add("Processor time a read, in µs", ", ".join(shares))
    figures.add("Log, a read", f"{(rig.log_bytes() - sizes[0]) // count:,} bytes")
    figures.add("Database, a read", f"{(rig.database_bytes() - sizes[1]) // count:,} bytes")
    figures.add("One `explain`, after each round", ", ".join(f"{ms:.1f} ms" for ms in explained))


def _explain_ms(rig, network):
    chosen = network.sites[:: max(len(network.sites) // 50, 1)]
    taken = [timed(rig.client.get, f"/billing/bills/{s.mirn}-1", Explanation)[0] for s in chosen]
    return 1000 * statistics.median(taken)


def measure_latency(rig, network, figures):
    """Each is a correction, and is timed until its charge can be read from the database."""

    async def correct_reads():
        database, taken = await asyncpg.connect(rig.database_url), []
        charged = "SELECT count(*) FROM billing.charges WHERE account = $1"
        async with AIOKafkaProducer(bootstrap_servers=rig.kafka, acks="all") as producer:
            for site, reads in zip(network.sites[:SINGLE_READS], network.reads, strict=False):
                first_day, last_day, energy_mj = reads[-1].tolist()
                message = read_message(site.mirn, "one", first_day, last_day, energy_mj + 1, 30)
                partition = partition_of(site.mirn, baselines.PARTITIONS)
                await asyncio.sleep(0.2)
                start = perf_counter()
                await producer.send_and_wait(INBOX, message, site.mirn.encode(), partition)
                while await database.fetchval(charged, site.mirn) == network.rounds:  # noqa: ASYNC110
                    await asyncio.sleep(0.002)
                taken.append(perf_counter() - start)
        await database.close()
        return taken, await baselines.transaction_seconds(rig.kafka, message, SINGLE_READS)

    taken, bare = asyncio.run(correct_reads())
    ours, theirs = 1000 * statistics.quantiles(taken, n=20)[-1], 1000 * statistics.median(bare)
    shown = f"{ours:.0f} ms", f"{theirs:.0f} ms (median)"
    figures.ratio(
        "One read, 95th percentile", *shown, ours / theirs, "at most 8", ours <= 8 * theirs
    )
