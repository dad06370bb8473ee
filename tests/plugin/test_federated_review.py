import ifcopenshell
import ifcopenshell.util.element
from ifcrete.fixtures.builder import ModelBuilder
from ifcrete.plugin import review


def test_bars_in_one_file_are_judged_in_the_concrete_of_another(tmp_path):
    place = {"turn": 25, "shift": (4e8, -2e7, 3e4)}
    concrete, bars = (
        ModelBuilder("Concrete", unit="m", **place),
        ModelBuilder("Bars", schema="IFC2X3", unit="inch", **place),
    )
    beam = concrete.box("IfcBeam", "B", (0, -150, 0), (4000, 150, 500), inputs={"exposure": "XC1"})
    bar = bars.bar([(50, 0, 15), (3950, 0, 15)], 16)
    paths = [concrete.write(tmp_path / "concrete.ifc"), bars.write(tmp_path / "bars.ifc")]

    (cover,) = review(paths, out=tmp_path / "out", only="cover").results

    assert (cover.status, cover.capacity, cover.elements) == ("fail", 7, (beam, bar))
    for stem, element in (("concrete", beam), ("bars", bar)):
        checked = ifcopenshell.open(tmp_path / "out" / f"{stem}.checked.ifc")
        assert ifcopenshell.util.element.get_pset(checked.by_guid(element), "Ifcrete_Result", "Status") == "fail"
