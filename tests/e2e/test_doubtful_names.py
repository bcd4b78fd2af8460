"""A misspelt class, and a flow for the wrong shipper, through the console's API."""

from uuid import uuid4

from haulage_contracts.amendments import WithdrawShipperRecords
from haulage_contracts.envelope import enclose
from tests.unit.metering.office import point
from tests.unit.transmission.examples import withdrawn


def enclosed(message):
    envelope = enclose(message, f"/tests/{uuid4().hex}", "1")
    return envelope.model_dump(mode="json", exclude_none=True, serialize_as_any=True)


def send(haulage, http, event):
    """The reasons that the services gave."""
    assert http.post("/v1/submissions", json=event).status_code == 202
    haulage.settle()
    found = http.get("/v1/outcomes", params={"source": event["source"], "id": "1"}).json()
    return {each["service"]: each["reason"] for each in found["items"]}


def test_a_misspelt_class_is_flagged_by_a_preview_and_when_its_point_arrives(haulage):
    haulage.publish("spelt")
    sent = point(network="\uff53pelt\u200b", tariff_class="VI-Costal")
    event = enclosed(sent.model_copy(update={"mirn": "5247130001"}))
    reason = "no published spelt schedule has the class VI-Costal; did you mean VI-Coastal?"

    with haulage.http() as http:
        foretold = http.post("/v1/preview", json=[event]).json()
        assert foretold["warnings"] == [{"id": "1", "reason": reason}]
        assert send(haulage, http, event) == {"metering": None, "billing": reason}
        done = http.get("/v1/billing/reversed", params={"source": event["source"]}).json()

    assert (done["reversed"], done["lost_days"]) == ("0.00", 0)


def test_a_flow_for_the_wrong_shipper_is_found_in_its_records_and_withdrawn(haulage):
    flow = withdrawn("Geelong", "D", 5, shipper="ASTRAY", gas_day="2001-03-01")
    address = "/v1/metering/shippers/astray/records"

    with haulage.http() as http:
        assert http.get(address).status_code == 404
        send(haulage, http, enclosed(flow))
        [record] = http.get(address).json()["items"]
        withdrawal = WithdrawShipperRecords(shipper="ASTRAY", records=[record["record"]])
        send(haulage, http, enclosed(withdrawal))
        after = http.get(address).json()["items"]
        held = http.get("/v1/metering/held", params={"shipper": "ASTRAY"}).json()

    assert (record["kind"], record["state"]) == ("flow", "held")
    assert [(each["state"], each["action"]) for each in after] == [
        ("withdrawn", None),
        ("in-effect", "withdraw"),
    ]
    assert held["items"] == []
