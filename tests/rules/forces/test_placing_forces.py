"""Rows find their element, their place on it, and the rules that wait for them."""

import json

import numpy as np
import openpyxl
import pytest
from commands import ifcrete
from ifcrete.checks.concrete.profile import PROFILES
from ifcrete.fixtures.builder import ModelBuilder
from ifcrete.plugin import review as review_files
from ifcrete.rules.detailing.subjects import members
from ifcrete.rules.forces.book import ForceBook
from ifcrete.rules.forces.feeding import feed_inputs
from ifcrete.rules.forces.reading import read_forces
from ifcrete.rules.packs import installed_packs
from ifcrete.rules.review import NO_INPUTS, review_context
from ifcrete.rules.strength.actions import line_forces, placement, plate_forces, reactions
from joints import GIVEN, row, two_slabs
from loaded import bars, beam, slab, step, table
from reviewing import SHARED, needs_shared, opened, result, results, review, table_of

LINE = "element,position_mm,Vz_kN,My_kNm,Mz_kNm"
SECTION = [(-150, 0), (150, 0), (150, 700), (-150, 700)]


def loaded(model, forces=None, profile="en"):
    """The first member, with its forces."""
    models = opened(model)
    context = review_context(models, NO_INPUTS, PROFILES[profile], installed_packs(), lambda *_: None)
    if forces:
        read = table_of(forces) if isinstance(forces, str) else read_forces([forces])
        context.forces = ForceBook.of(read, context.structure, models.own_axes, profile)
        feed_inputs(context)
    return next(members(context))


def place_and_stretch(member, row=0):
    """Where a row acts, and the direction in which its moments stretch the section."""
    forces, frame = line_forces(member), member.form.frame
    stretch = -forces.Mz[row] * frame.axes[1] - forces.My[row] * frame.axes[2]
    return frame.world(forces.x[[row]]) + member.context.structure.origin, stretch


def with_axis(model, element, *points):
    product = model.file.by_guid(element).Representation
    axis = model.file.createIfcShapeRepresentation(product[2][0][0], "Axis", "Curve3D", [model.shapes.polyline(points)])
    product.Representations = [*product.Representations, axis]


@pytest.mark.parametrize("options", [{}, {"turn": 200, "unit": "m", "shift": (5e8, 2e8, 0), "schema": "IFC2X3"}])
@pytest.mark.parametrize(("kind", "x", "side"), [("extruded", 1000, -1), ("axis", 5200, 1), ("box", 1000, -1)])
def test_positions_and_signs_follow_the_members_own_direction(kind, x, side, options):
    model = ModelBuilder(**options)
    if kind == "box":
        model.box("IfcBeam", "B1", (0, -150, 0), (6000, 150, 700))
    else:
        made = model.prism("IfcBeam", "B1", SECTION, 6000, (0, 0, 0), (1, 0, 0), (0, 1, 0))
        if kind == "axis":
            with_axis(model, made, (6200, 0, 700), (-200, 0, 700))
    member = loaded(model, table(LINE, ("B1", 1000, 0, 30, 10)))
    point, stretch = place_and_stretch(member)
    assert point == pytest.approx(model.world((x, 0, 350)), abs=0.1)
    assert stretch == pytest.approx(model.world((0, 10 * side, -30)) - model.world((0, 0, 0)), abs=1e-3)


def test_an_extrusion_that_runs_back_to_the_placement_leaves_the_start_open():
    model = ModelBuilder()
    model.prism("IfcBeam", "B1", SECTION, 6000, (6000, 0, 0), (-1, 0, 0), (0, -1, 0))
    assert not placement(loaded(model, table(LINE, ("B1", 1000, 0, 30, 0)))).sense_known


def test_a_beam_extruded_against_the_worlds_x_starts_at_its_far_end():
    model = ModelBuilder()
    model.prism("IfcBeam", "B1", SECTION, 6000, (6000, 5000, 0), (-1, 0, 0), (0, -1, 0))
    assert place_and_stretch(loaded(model, table(LINE, ("B1", 1000, 0, 30, 0))))[0][0] == pytest.approx(5000)


@pytest.mark.parametrize("size", [(300, 600), (600, 300), (400, 400)])
def test_a_columns_my_bends_it_about_the_x_of_its_profile(size):
    model = ModelBuilder(turn=120)
    model.box("IfcColumn", "C1", (0, 0, 0), (*size, 3000))
    point, stretch = place_and_stretch(loaded(model, table(LINE, ("C1", 500, 0, 30, 10))))
    assert (point[2], *stretch) == pytest.approx((500, *model.world((-10, -30, 0))), abs=1e-3)


def test_where_the_start_is_unknown_only_what_holds_for_both_ends_is_concluded():
    def width(M, **inputs):
        model = beam(bottom=(2, 16), inputs=inputs)
        bars(model, 3000, (-50, 0, 50), 40, 20)
        body = model.shapes.extrusion(SECTION, 6000, (6000, 0, 0), (-1, 0, 0), (0, -1, 0))
        model.file.by_type("IfcBeam")[0].Representation[2][0].Items = [body]
        forces = table("element,state,position_mm,My_kNm", ("B1", "quasi-permanent", 1500, M))
        return result(
            review(model, only="crack-width", forces=forces, exposure="XC1", creep_coefficient=2), "crack-width"
        )

    assert [width(M).status for M in (30, 200, 600)] == ["pass", "not-verified", "fail"]
    assert width(200).missing == ("axis_reversed",)
    assert [width(200, axis_reversed=each).status for each in (False, True)] == ["pass", "fail"]


def between_columns(**details):
    model = ModelBuilder()
    model.box("IfcBeam", "B1", (200, -150, 0), (5800, 150, 700), **details)
    for x in (0, 6000):
        model.box("IfcColumn", "C", (x - 200, -200, -3000), (x + 200, 200, 700))
    return model


def test_a_table_from_centre_to_centre_of_the_supports_is_laid_there():
    member = loaded(between_columns(), table(LINE, ("B1", 0, 0, 1, 0), ("B1", 6000, 0, 1, 0)))
    assert [place_and_stretch(member, row)[0][0] for row in (0, 1)] == pytest.approx([0, 6000])


def test_a_line_load_acts_on_the_effective_span():
    forces = line_forces(loaded(between_columns(inputs={"line_load_kN_per_m": 40})))
    assert (forces.My.max(), np.abs(forces.Vz).max()) == pytest.approx((40 * 6**2 / 8, 120))


def test_a_line_load_on_a_continuous_beam_is_not_verified():
    model = between_columns(inputs={"line_load_kN_per_m": 40})
    model.box("IfcColumn", "C", (2800, -200, -3000), (3200, 200, 0))
    assert "two supports" in result(review(model, only="rc-axial-bending"), "forces-not-used").message
    assert not results(review(model, only="cover"), "forces-not-used")


def test_plate_forces_are_turned_from_the_worlds_axes_into_the_slabs():
    model = slab(ModelBuilder(turn=30))
    x, y, _ = model.world((1000, 500, 0))
    header = "element,x_mm,y_mm,angle_deg,mx_kNm_per_m,vx_kN_per_m"
    forces = plate_forces(loaded(model, table(header, ("S1", x, y, "", 40, 10), ("S1", x, y, 30, 40, 10))))
    assert (forces.mx, forces.my, abs(forces.vx)) == tuple(map(pytest.approx, ([30, 40], [10, 0], [75**0.5, 10])))
    assert forces.point[0] == pytest.approx([x, y, 100])


def test_a_walls_ny_is_vertical_and_its_moment_stretches_the_face_towards_minus_y():
    model = ModelBuilder()
    model.box("IfcWall", "W1", (0, 0, 0), (5000, 200, 3000))
    member = loaded(model, table("element,x_mm,y_mm,z_mm,ny_kN_per_m,my_kNm_per_m", ("W1", 900, 100, 0, -500, 20)))
    forces = plate_forces(member)
    assert (forces.ny[0], forces.nx[0], -forces.my[0] * member.form.normal[1]) == pytest.approx((-500, 0, -20))


def test_load_cases_are_combined_with_each_variable_action_leading():
    header = "element,case,action,position_mm,My_kNm"
    cases = [("G", "permanent", 100), ("Q", "imposed-B", 40), ("W1", "wind", 30), ("W2", "wind", -200)]
    member = loaded(beam(), table(header, *(("B1", case, action, 3000, M) for case, action, M in cases)))
    ultimate, characteristic, lasting = (
        line_forces(member, s) for s in ("ultimate", "characteristic", "quasi-permanent")
    )
    assert ultimate.My.max() == pytest.approx(max(135 + 60 + 0.9 * 30, 135 + 1.05 * 40 + 45))
    assert ultimate.My.min() == pytest.approx(100 - 300)
    assert (characteristic.My.max(), lasting.My.max()) == pytest.approx((100 + 40 + 0.6 * 30, 100 + 0.3 * 40))
    assert not any("W1" in case and "W2" in case for case in ultimate.case)
    assert str(lasting.origin(lasting.My.argmax())) == "G + 0.3·Q, from rows 2, 3, 4, 5 of forces.csv"


@pytest.mark.parametrize(("profile", "most"), [("en", 1.5 * 100), ("kz", 1.5 * 100 + 1.05 * 10)])
def test_a_roofs_load_accompanies_snow_only_under_profile_kz(profile, most):
    forces = table("element,case,action,position_mm,My_kNm", ("B1", "S", "snow", 0, 100), ("B1", "R", "roof", 0, 10))
    assert line_forces(loaded(beam(), forces, profile)).My.max() == pytest.approx(most)


def test_many_patterns_of_load_reach_their_extremes_and_missing_sections_are_interpolated():
    rows = [("B1", f"Q{n}", "imposed-A", x, (-1) ** n * n) for n in range(1, 13) for x in (0, 3000, 6000)]
    rows += [("B1", "G", "permanent", 0, 0), ("B1", "G", "permanent", 6000, 200)]
    forces = line_forces(loaded(beam(), table("element,case,action,position_mm,My_kNm", *rows)))
    middle = forces.My[forces.x == 0]
    assert (middle.max(), middle.min()) == pytest.approx((135 + 1.5 * 42, 100 - 1.5 * 36))


def test_rows_find_their_element_by_id_name_or_tag_and_the_others_are_listed():
    model = ModelBuilder()
    made = [
        model.box("IfcBeam", name, (0, y, 0), (6000, y + 300, 700), attributes={"Tag": f"T{y}"})
        for name, y in (("B1", 0), ("B2", 900), ("B2", 1800))
    ]
    forces = table(LINE, *((name, 0, 0, 5, 0) for name in (made[0], "b1", "T900", "B2", "B2", "В1", "B9")))
    record = review(model, only="forces-*", forces=forces)
    assert [(notice.code, notice.elements) for notice in record.notices] == [
        ("forces-ambiguous", tuple(made[1:])),
        *[("forces-unmatched", ())] * 2,
    ]
    assert "rows 5-6 of forces.csv" in record.notices[0].message and "Cyrillic" in record.notices[1].message
    assert [each.status for each in record.results] == ["not-verified"] * 3 and record.failed(strict=True)


@pytest.mark.parametrize(
    ("forces", "said"),
    [
        (table(LINE, ("B1", 7000, 0, 5, 0)), "outside the member"),
        (table(LINE, ("B1", 0, 0, 5, 0), ("B1", 6, 0, 5, 0)), "in metres"),
        (table("element,My_kNm", ("B1", 5)), "no position_mm"),
        (table("element,state,position_mm,My_kNm", ("B1", "frequent", 0, 5)), "kind of combination"),
        (table("element,x_mm,y_mm,mx_kNm_per_m", ("B1", 0, 0, 5)), "belong to a slab"),
        (table("element,x_mm,y_mm,mx_kNm_per_m", ("S1", 9000, 0, 5)), "do not lie on the member"),
        (table(LINE, ("Steel", 0, 0, 5, 0)), "no concrete member"),
    ],
)
def test_forces_that_have_no_place_are_not_verified(forces, said):
    model = slab(beam())
    model.box("IfcBeam", "Steel", (0, 5000, 0), (6000, 5200, 300), material="S355")
    found = result(review(model, only="forces-*", forces=forces), "forces-not-used")
    assert found.status == "not-verified" and said in found.message


def test_dropped_forces_are_reported_though_only_a_check_under_forces_is_chosen():
    forces = table(LINE, ("B1", 3000, 0, 0, 10), ("B1", 9000, 0, 0, 900), ("B9", 0, 0, 0, 900))
    record = review(beam(), only="rc-axial-bending", forces=forces)
    assert result(record, "forces-not-used").status == result(record, "forces-unmatched").status == "not-verified"
    assert record.only == ("rc-axial-bending",)


def test_a_slab_takes_a_sections_forces_only_where_it_surely_spans_along_its_length():
    forces = table(LINE, ("S1", 1000, 0, 50, 0))
    assert plate_forces(loaded(slab(), forces)).mx.tolist() == [25]
    walled = slab()
    walled.box("IfcWall", "W", (0, 0, -3000), (4000, 200, 0))
    for model in (walled, slab(length=2000)):
        assert "may not span" in result(review(model, only="forces-*", forces=forces), "forces-not-used").message


def test_a_force_on_a_dowel_replaces_its_share_of_the_uniform_load():
    model = two_slabs()
    dowels = row(model)
    forces = table("element,case,Vz_kN", (dowels[2], "a", 90), (dowels[2], "b", -333))
    found = result(review(model, only="dowel-resistance", forces=forces, **GIVEN), "dowel-resistance")
    assert (found.status, found.demand) == ("fail", 333)
    assert any("row 3 of forces.csv" in (line.origin or "") for line in found.steps)


def test_the_table_feeds_the_rules_that_wait_for_a_force():
    model = ModelBuilder()
    model.box("IfcColumn", "C1", (0, 0, 0), (400, 400, 6000))
    header = "element,position_mm,N_kN,reaction_kN"
    column = loaded(model, table(header, ("C1", "", -1500, ""), ("C1", 3000, "", 600), ("C1", 6000, "", 450)))
    assert {name: column.inputs.values[name].value for name in ("axial_kN", "punching_kN")} == {
        "axial_kN": 1500,
        "punching_kN": 600,
    }
    assert reactions(column.context, column.id).at(6100).V.tolist() == [450]


@pytest.mark.parametrize(("T", "concerned"), [(0.5, False), (20, True)])
def test_torsion_in_the_table_brings_in_the_rules_for_torsion_links(T, concerned):
    record = review(beam(), only="beam-torsion*", forces=table("element,position_mm,T_kNm", ("B1", 500, T)))
    assert bool(record.results) == concerned


def saf(path, *, units="Metric", nodes=((6, 0, 0.35), (0, 0, 0.35)), combination="ULS (Ultimate Limit State)"):
    """Member B1 runs against the IFC's beam, with its z downwards. Plate S1 has its x along the world's Y."""
    axes = ["Coordinate X", "Coordinate Y", "Coordinate Z"]
    loads = ["Result for", "Load case", "Load combination", "Section at"]
    corners = [(0, 0, 0.1), (4, 0, 0.1), (4, 2, 0.1), (0, 2, 0.1)]
    sheets = {
        "Model": [["System of units", units]],
        "StructuralPointConnection": [["Name", *axes], *([f"N{n}", *at] for n, at in enumerate([*nodes, *corners]))],
        "StructuralCurveMember": [
            ["Name", "Nodes", "LCS", "LCS Rotation [deg]", *axes],
            ["B1", "N0; N1", "z by vector", 180, 0, 0, 1],
        ],
        "StructuralSurfaceMember": [
            ["Name", "Nodes", "Edges", "LCS Type", *axes],
            ["S1", "N2;N3;N4;N5", "Line;Line;Line;Line", "x by vector", 0, 1, 0],
        ],
        "StructuralLoadCase": [["Name", "Action type"], ["LC1", "Permanent"]],
        "StructuralLoadCombination": [
            ["Name", "Category", "National standard"],
            ["CO1", *f"{combination}|".split("|")[:2]],
        ],
        "ResultInternalForce1D": [
            ["Result on", "Member", *loads, "N", "Vy", "Vz", "Mx", "My", "Mz"],
            ["On beam", "B1", "Load combination", None, "CO1", "1.000", 0, 0, 0, 7, -30, 0],
        ],
        "ResultInternalForce2DEdge": [
            ["Result on", "2D member", "Edge", *loads, "mx", "my", "mxy", "vx", "vy", "nx", "ny", "nxy"],
            ["On edge", "S1", 3, "Load case", "LC1", None, 1.0, 20, 0, 0, 0, 0, 0, 0, 0],
        ],
    }
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for each in rows:
            sheet.append(each)
    book.save(path / "saf.xlsx")
    return path / "saf.xlsx"


@pytest.mark.parametrize("offset", [0, 50])
def test_a_saf_member_brings_its_own_start_and_axes(tmp_path, offset):
    member = loaded(beam(), saf(tmp_path, nodes=((6 + offset, 0, 0.35), (offset, 0, 0.35))))
    point, stretch = place_and_stretch(member)
    assert (*point, *stretch, line_forces(member).T[0]) == pytest.approx((5000, 0, 350, 0, 0, -30, 7), abs=1e-3)


def test_a_saf_edge_places_its_forces_and_its_load_cases_are_combined(tmp_path):
    forces = plate_forces(loaded(slab(), saf(tmp_path)))
    assert forces.point[0] == pytest.approx([3000, 2000, 100])
    assert (sorted(forces.my), abs(forces.mx).max()) == (pytest.approx([20, 27]), 0)


def test_saf_units_and_kinds_of_combination_are_read(tmp_path):
    rows = read_forces(
        [saf(tmp_path, units="Imperial", combination="According national standard|EN-SLS Quasi-permanent")]
    ).rows
    assert (rows.state[0], rows.position[0], rows.column("My")[0]) == (
        "quasi-permanent",
        304.8,
        pytest.approx(-30 * 1.35582, rel=1e-4),
    )


@needs_shared
def test_the_saf_house_gives_its_beam_and_edge_results():
    found = read_forces([SHARED / "models/saf-house-2.2.0.xlsx"])
    assert found.rows.element.tolist() == ["B43"] * 2 + ["S8"] * 4
    assert found.rows.position.tolist() == [0, 5000, 0, 500, 500, 1000]
    assert (found.rows.column("T")[:2].tolist(), found.rows.column("ny")[2]) == ([10, -10], -19.36)
    assert np.isfinite(found.rows.point).all() and [name for name, _ in found.gaps] == ["S8"]


def test_the_command_and_the_python_call_take_a_table_and_refuse_a_faulty_one(tmp_path):
    model, forces = beam().write(tmp_path / "beam.ifc"), tmp_path / "forces.csv"
    forces.write_text(table("element,state,position_mm,My_kNm", ("B1", "characteristic", 3000, 900)), encoding="utf-8")
    arguments = ("check", model, "--forces", forces, "--out", tmp_path / "out", "--only", "stress-limits")
    assert ifcrete(*arguments).exit_code == 1
    assert step(results(review_files(model, forces=forces, only="stress-limits"), "stress-limits")[0], "M") == 900
    forces.write_text(table(LINE, ("B1", 0, "x", 0, 0)), encoding="utf-8")
    refused = ifcrete(*arguments)
    assert refused.exit_code == 2 and "forces.csv, row 2" in refused.stderr
    assert json.loads((tmp_path / "out/results.json").read_text(encoding="utf-8"))["results"][0]["status"] == "fail"
