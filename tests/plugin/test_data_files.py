import pytest
from commands import beam_with_bar, ifcrete
from ifcrete.fixtures.dowels import slab_example
from ifcrete.plugin import review
from joints import row, step, two_slabs
from manual_examples import FILES, write_examples
from reviewing import result, results

DOWELS, ANNEX, PROJECT = "acme-dowels.toml", "annex.toml", "project.toml"


def reviewed(folder, model, changed=None, only="dowels"):
    write_examples(folder, changed)
    return review(model.write(folder / "model.ifc"), config=folder / PROJECT, only=only)


def joint(name="Acme SD 25", stations=(500, 1500), **details):
    """Two dowels in a 2 m joint between 280 mm slabs: each carries half of 50 kN/m over 2 m."""
    model = two_slabs(length=2000, **details)
    row(model, stations, name=name)
    return model


def line(found, symbol):
    return next(each for each in found.steps if each.symbol == symbol)


def edited(name, old, new):
    assert old in FILES[name]
    return {name: FILES[name].replace(old, new, 1)}


@pytest.mark.parametrize("name", ["Acme SD 25", "Dowel:ACME SD-25:123456", "acme_sd25"])
def test_a_listed_dowel_is_rated_from_the_next_thinner_row_and_wider_column(tmp_path, name):
    found = result(reviewed(tmp_path, joint(name)), "dowel-resistance")
    # f = 20 + 0 + 10 reads column 40; h = 280 reads row 260; C30/37 reads C25/30.
    assert (found.status, found.demand, found.capacity) == ("pass", pytest.approx(50), 65)
    assert DOWELS in line(found, "V_Rd").origin
    assert line(found, "V_Rd").source == "Acme shear dowels, 2026, table 3"
    assert DOWELS in line(found, "h_min").origin


def test_an_overloaded_listed_dowel_is_offered_one_of_its_own_family(tmp_path):
    found = result(reviewed(tmp_path, joint(), edited(PROJECT, "= 50", "= 90")), "dowel-resistance")
    assert found.status == "fail"
    assert "Acme SD 30" in found.remedy


def test_a_listed_dowel_has_its_own_widest_joint(tmp_path):
    changed = edited(PROJECT, "opening_mm = 0", "opening_mm = 40")
    for name, status, widest in (("Acme SD 25", "pass", 80), ("Acme SD 30", "fail", 40)):
        found = result(reviewed(tmp_path, joint(name), changed), "dowel-joint-width")
        assert (found.status, found.demand, found.capacity) == (status, 70, widest)


@pytest.mark.parametrize("model", [{"material": "C20/25"}, {"name": "Acme SD 25 Q"}])
def test_what_the_file_does_not_cover_is_not_verified(tmp_path, model):
    record = reviewed(tmp_path, joint(**model))
    assert result(record, "dowel-resistance").status == "not-verified"


def test_a_check_that_needs_a_key_that_the_file_lacks_names_it(tmp_path):
    record = reviewed(tmp_path, joint("Acme SD 30"))
    found = result(record, "dowel-hanger-bars")
    assert found.status == "not-verified"
    assert "hangers is not given" in found.message
    assert step(result(record, "dowel-slab-shear"), "b_w") == 90 + 1.5 * (280 + 110)


def test_hangers_are_counted_against_the_file(tmp_path):
    for count, status in ((6, "pass"), (4, "fail")):
        model = slab_example(name="Acme SD 25", length=2000, stations=(500, 1500), hanger_count=count).model
        assert result(reviewed(tmp_path, model), "dowel-hanger-bars").status == status


def test_one_project_does_not_lend_its_dowels_to_the_next(tmp_path):
    assert reviewed(tmp_path, joint()).joints
    assert not results(review(tmp_path / "model.ifc", only="dowels"), "dowel-resistance")


def test_the_annex_sets_the_cover_and_shows_as_its_origin(tmp_path):
    model, _, _ = beam_with_bar(cover=22)
    record = reviewed(tmp_path, model, edited(ANNEX, "[15, 15, 20, 25, 30, 35]", "[15, 15, 30, 30, 30, 35]"), "cover")
    found = result(record, "cover")
    assert (found.status, found.demand) == ("fail", 30 + 5)
    assert ANNEX in line(found, "c_min,dur(XC1)").source
    assert "Utopia" in line(found, "Δc_dev").origin
    assert "national-annex" in [notice.code for notice in record.notices]


def test_the_factors_of_the_annex_give_the_design_strengths(tmp_path):
    model, _, _ = beam_with_bar(cover=40)
    record = reviewed(tmp_path, model, edited(ANNEX, "gamma_c", "gamma_s = 1.25\ngamma_c"), ())
    lines = {each.symbol: each for found in record.results for each in found.steps}
    assert lines["fcd"].value == pytest.approx(0.85 * 30 / 1.45)
    assert lines["fyd"].value == pytest.approx(500 / 1.25)
    assert all(ANNEX in lines[symbol].origin for symbol in ("αcc", "γc", "γs"))


@pytest.mark.parametrize(
    ("file", "old", "new", "words"),
    [
        (PROJECT, "annex.toml", "gone.toml", "gone.toml cannot be read"),
        (PROJECT, '"annex.toml"', "3", "data must list files"),
        (DOWELS, "h_min_mm", "hmin_mm", "Did you mean h_min_mm?"),
        (DOWELS, "diameter_mm = 25\n", "", "dowel 1 diameter_mm is not given"),
        (DOWELS, "h_min_mm = 200", "h_min_mm = 0.2", "0.2 is below 5"),
        (DOWELS, "[60, 50, 30]", "[60, 50]", "Acme SD 25: resistance 1 needs"),
        (DOWELS, "[60, 50, 30]", "[600, 50, 30]", "is it mistyped?"),
        (DOWELS, "[60, 50, 30]", "[nan, 50, 30]", "V_Rd_kN 1 cannot be used"),
        (DOWELS, "[20, 40, 80]", "[40, 20, 80]", "must rise"),
        (DOWELS, '"C25/30"', '"strong"', "not a concrete class"),
        (DOWELS, "Acme SD 30", "ACME SD-25", "known already"),
        (DOWELS, "Acme SD 30", "HSD-CRET 124", "known already"),
        (DOWELS, "Acme SD 30", "D1", "too short"),
        (ANNEX, "0.85", "0,85", "decimal point"),
        (ANNEX, "0.85", "85", "85 is above 1"),
        (ANNEX, "XC1 =", "XC9 =", "“XC9” is not one of"),
        (ANNEX, "[15, 15, ", "[", "needs six covers"),
        (ANNEX, "30, 35]", "30, 70]", "must lie between"),
        (ANNEX, "source", "# source", "source is not given"),
    ],
)
def test_a_faulty_data_file_is_refused_with_its_name_and_the_cause(tmp_path, file, old, new, words):
    write_examples(tmp_path, edited(file, old, new))
    run = ifcrete("check", tmp_path / "model.ifc", "--config", tmp_path / PROJECT, "--out", tmp_path / "out")
    said = " ".join(run.stderr.split())
    assert run.exit_code == 2
    assert file in said
    assert words in said
