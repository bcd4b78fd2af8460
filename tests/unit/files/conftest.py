import pytest
import typer
from typer.testing import CliRunner

from haulage_cli.billing.check_bill import check_bill
from haulage_cli.billing.classify import classify
from haulage_cli.billing.quote import quote


@pytest.fixture
def saved(tmp_path):
    def save(content, name="file.csv"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save


@pytest.fixture(scope="session")
def run():
    """Runs a command. What `haulage` turns into exit status 2 is raised."""
    app = typer.Typer()
    for command in (quote, classify, check_bill):
        app.command()(command)
    return lambda *words: CliRunner().invoke(app, list(map(str, words)), catch_exceptions=False)
