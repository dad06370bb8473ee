"""Runs the command, and builds the small models and records that tests of the outputs share."""

from ifcrete.checks.record import Result
from ifcrete.fixtures.builder import ModelBuilder
from ifcrete.plugin.cli import app
from typer.testing import CliRunner


def ifcrete(*arguments):
    """The command in the test's own process: `.exit_code`, `.stdout`, `.stderr`."""
    return CliRunner().invoke(app, [str(argument) for argument in arguments], catch_exceptions=False)


def beam_with_bar(*, cover=5, name="B1", model_name="Beam", **options):
    """A 300 x 500 beam with one Ø20 bar that has `cover` below it. Returns the builder and both GlobalIds."""
    model = ModelBuilder(model_name, **options)
    beam = model.box("IfcBeam", name, (0, 0, 0), (3000, 300, 500))
    bar = model.bar([(60, 150, cover + 10), (2940, 150, cover + 10)], 20)
    return model, beam, bar


def made_result(status="fail", elements=("A",), check="cover", **fields):
    fields = {"message": f"{check} is {status}.", "subject": elements[0] if elements else "", **fields}
    return Result(check=check, status=status, elements=elements, **fields)
