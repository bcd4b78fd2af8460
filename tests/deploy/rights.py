"""The Kafka rights that each user needs, worked out from the services' own wiring.

`python -m tests.deploy.rights > deploy/acls.csv` writes the file again.
"""

from collections import defaultdict
from importlib import import_module

from haulage_console.access.service import SERVICE as CONSOLE
from haulage_contracts.services import SERVICES
from haulage_contracts.topics import METERING_INBOX, TOPICS

WIRED = (*(import_module(f"haulage_{name}.service").SERVICE for name in SERVICES), CONSOLE)


def needs(service):
    """Each (resource, name, operation)."""
    for stream in service.streams:
        yield "Group", f"haulage.{stream.events.name}", "Read"
        yield "TransactionalId", f"haulage.{stream.events.name}.*", "Write"
        yield "Topic", stream.events.name, "Write"
        for topic in (stream.source, stream.events, *stream.follows):
            yield "Topic", topic.name, "Read"
            yield "Topic", topic.name, "DescribeConfigs"  # To see that it keeps everything.
            if topic.service == service.name:
                yield "Topic", topic.name, "Create"
        # It forwards a message that came to the wrong partition, or sends itself the time.
        if stream.source.is_inbox and (stream.source.partitioned or service.background):
            yield "Topic", stream.source.name, "Write"
    if service is CONSOLE:
        yield from (("Topic", topic.name, "Write") for topic in TOPICS if topic.is_inbox)


def needed_rows():
    users = {service.name: needs(service) for service in WIRED}
    users["upstream"] = [("Topic", METERING_INBOX.name, "Write")]
    rows = ["user,resource,name,operations"]
    for user, rights in users.items():
        operations = defaultdict(set)
        for resource, name, operation in sorted(rights):
            operations[f"{resource},{name}"].add(operation)
        rows += (f"{user},{what},{' '.join(sorted(each))}" for what, each in operations.items())
    return rows


if __name__ == "__main__":
    print(*needed_rows(), sep="\n")
