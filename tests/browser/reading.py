"""Finds things on a page as a person does: by their labels."""

POINTS = "mirn,network,retailer,from,tariff_class,cycle"
READS = "mirn,from,to,gj,type"


def stat(page, label):
    """One of the large figures at the top of a page."""
    return page.locator(".stat", has=page.locator(f"dt:text-is('{label}')")).locator(".value")


def rows(page, table):
    return page.get_by_role("region", name=table, exact=True).locator("tbody tr")


def follow(page, name):
    page.get_by_role("link", name=name, exact=True).first.click()


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def upload(page, kind, *lines, name="july.csv", ticked=()):
    follow(page, "Upload")
    page.wait_for_url("**/upload")
    page.get_by_label("It holds").select_option(kind)
    for box in ticked:
        page.get_by_label(box).check()
    content = "".join(f"{line}\n" for line in lines).encode()
    file = {"name": name, "mimeType": "text/csv", "buffer": content}
    page.get_by_label("File", exact=True).set_input_files(file)
    press(page, "Upload")
    page.locator(".result").wait_for()
