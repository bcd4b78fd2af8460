"""After a transfer, no page, route or export tells a retailer of its competitor's gas."""

import io
import re
import zipfile
from itertools import product

import pytest
from playwright.sync_api import expect

from tests.browser.crawling import broken, crawl
from tests.browser.reading import READS, follow, rows
from tests.e2e.visiting import Visitor

DAILY, BACKDATED, MONTHLY = MIRNS = "5283000001", "5283000002", "5283000003"
POINTS = "mirn,network,retailer,from,tariff_class,cycle,cd_gj,mhq_gj,runs"
HOURS = "mirn,from,to," + ",".join(f"hr{n:02d}_mj" for n in range(1, 25))
FORMATS = "csv", "aemo", "aemo-d", "asexml", "pdf"
# In MJ: the other retailer's highest hour, its days, its share of a read, and each whole read.
SECRETS = {
    "OLDCO": ("NEWCO", 68_765, 68_788, 73_219, 86_884, 96_193, 3 * 91_257 + 28 * 68_788),
    "NEWCO": ("OLDCO", 91_234, 91_257, 64_127, 9309, 96_193, 3 * 91_257 + 28 * 68_788),
}


@pytest.fixture(scope="module")
def retailers(haulage):
    """Three points move on 4 July. One transfer arrives after July has been invoiced."""

    def points(retailer, day, *mirns):
        terms = {MONTHLY: "VI-Coastal,monthly,,,"}
        usual = "DC-3,daily,100,10,single"
        lines = (f"{m},moved,{retailer},{day},{terms.get(m, usual)}" for m in mirns)
        haulage.run("import", "points", haulage.file("\n".join([POINTS, *lines])), "--yes")

    def invoice():
        haulage.run("invoice", "run", "--up-to", "2018-07-31", "--network", "moved", "--yes")

    haulage.approve("moved")
    haulage.load(
        "parties",
        "code,kind,legal_name,participant_id,state",
        *(
            "moved,network,Moved,MOVED,NSW",
            "OLDCO,retailer,Old,OLDCO,",
            "NEWCO,retailer,New,NEWCO,",
        ),
    )
    points("OLDCO", "2018-07-01", *MIRNS)
    points("NEWCO", "2018-07-04", DAILY, MONTHLY)
    july = [(f"2018-07-{n:02d},2018-07-{n:02d}", n < 4) for n in range(1, 32)]
    hourly = (f"{DAILY},{day},{91_234 if old else 68_765}" + ",1" * 23 for day, old in july)
    haulage.load("reads", HOURS, *hourly)
    daily = (f"{BACKDATED},{day},{64.127 if old else 73.219}," for day, old in july)
    haulage.load("reads", READS, *daily, f"{MONTHLY},2018-07-01,2018-07-31,96.193,")
    invoice()
    points("NEWCO", "2018-07-04", BACKDATED)
    invoice()
    create = "token", "create"
    return {
        code: haulage.run(*create, code, "--role", "retailer", "--retailer", code).out.strip()
        for code in SECRETS
    }


def leaks(answers, retailer):
    name, *figures = SECRETS[retailer]
    written = "|".join(f"{mj}|{mj // 1000}\\.{mj % 1000:03d}" for mj in figures)
    secret = re.compile(rf"{name}|(?<![\w.])(?:{written})(?!\w)")
    return {(str(a.url), found) for a in answers for found in secret.findall(text_of(a))}


def text_of(answer):
    if answer.headers["content-type"] == "application/zip":
        with zipfile.ZipFile(io.BytesIO(answer.content)) as archive:
            return " ".join(archive.read(name).decode() for name in archive.namelist())
    if answer.headers["content-type"].startswith("text/html"):
        return re.sub(r"(?<=\d),(?=\d{3})", "", answer.text)
    return answer.content.decode("latin-1")


def every_answer(haulage, token):
    """Asks each route that a retailer may read, about both retailers' things."""
    bills = haulage.json("bills", "--network", "moved", "--reversed")
    invoices = [each for each in haulage.json("invoice", "list") if each["network"] == "moved"]
    names = {
        "charge": [each["charge"] for each in bills],
        "account": MIRNS,
        "number": [each["number"] for each in invoices],
    }
    with haulage.http(token) as http:
        for path, item in http.get("/openapi.json").json()["paths"].items():
            if "retailer" not in item.get("get", {}).get("x-roles", ()):
                continue
            takes = {each["name"] for each in item["get"].get("parameters", ())}
            parts = re.findall("{(.*?)}", path)
            for *given, format in product(*map(names.get, parts), FORMATS):
                if "format" in takes or format == FORMATS[0]:
                    query = {"format": format, "with_reversed": True, "rest_as_csv": True}
                    address = path.format(**dict(zip(parts, given, strict=True)))
                    yield http.get(address, params={n: query[n] for n in takes & query.keys()})


@pytest.mark.parametrize("retailer", SECRETS)
def test_no_route_or_export_gives_the_other_retailers_figures(haulage, retailers, retailer):
    answers = list(every_answer(haulage, retailers[retailer]))
    [other] = SECRETS.keys() - {retailer}

    assert {each.status_code for each in answers} <= {200, 404, 422}
    # A refusal repeats the name that it was asked for.
    assert leaks([each for each in answers if each.status_code != 404], retailer) == set()
    own = {found for _, found in leaks(answers, other)}
    assert {str(mj) for mj in SECRETS[other][2:4]} <= own


@pytest.mark.parametrize("retailer", SECRETS)
def test_no_page_gives_the_other_retailers_figures_or_a_broken_link(haulage, retailers, retailer):
    with Visitor(haulage, retailers[retailer]) as http:
        found = crawl(http, of_a_kind=50)

    assert broken(found) == []
    assert leaks([answer for answer, _ in found.values()], retailer) == set()
    assert {f"/accounts/{mirn}" for mirn in MIRNS} <= found.keys()


def test_a_rebill_shows_its_net_and_links_both_ways(haulage, open_as, retailers):
    page = open_as(retailers["OLDCO"])
    [kept] = haulage.json("bills", "--mirn", BACKDATED, token=retailers["OLDCO"])
    told = haulage.json("explain", kept["charge"], token=retailers["OLDCO"])

    page.goto(f"/charges/{kept['charge']}")
    expect(rows(page, "The rebill")).to_have_count(3)
    net = rows(page, "The rebill").last.locator("td").inner_text()
    assert net.replace(",", "").replace("−$", "-") == told["rebill"]["net"]
    follow(page, told["replaces"])
    expect(page.locator(".notice.bad")).to_contain_text(f"Replaced by {kept['charge']}.")
