"""Tables that could be read in several ways, and numbers that are not measurements."""

import unicodedata

import numpy as np
import pandas as pd
import pytest

import gme_core as gme
from gme_core.data.subsets import subset
from gme_core.io.load import read as read_with
from gme_core.io.reading import Reading
from gme_core.io.source import Source
from gme_core.io.workspace import Workspace, write_workspace
from tests.io.test_tables import facts, read

ROWS = 200
RANDOM = np.random.default_rng(0)
MEASURES = pd.DataFrame(RANDOM.normal(20, 3, (ROWS, 3)).round(2), columns=["length", "width", "mass"])
LINKS = RANDOM.permutation([(one, other) for one in range(1, 41) for other in range(1, 41) if one != other])[:ROWS]
SMALL = RANDOM.integers(1, 9, (2, ROWS))
SCORES = RANDOM.normal(60, 8, (2, ROWS)).round().astype(int)
DAYS = pd.Timestamp("2021-01-01") + pd.to_timedelta(RANDOM.integers(0, 90, ROWS), "D")
GOODS = np.array([f"{size} {food}" for food in ("rye", "cod", "pea", "tea") for size in ("red", "dry", "raw")])
BUYERS, BOUGHT = RANDOM.integers(1201, 1231, ROWS), RANDOM.choice(GOODS, ROWS)
BASKETS = [RANDOM.choice(GOODS, size, replace=False).tolist() for size in RANDOM.integers(2, 8, 40)]


def csv(titles, *columns, sep=","):
    table = pd.DataFrame(dict(enumerate(columns)))
    return table.to_csv(index=False, header=titles.split(",") if titles else False, sep=sep)


def report(content):
    read_with(Source("t.csv", content.encode()), None, None, reading := Reading())
    return reading.found


@pytest.mark.parametrize(
    "titles",
    ["station1,station2", "stop2,stop1", "Gene A,Gene B", "from_stop,to_stop", "home_team,away_team", "caller,callee"],
)
def test_two_columns_of_the_same_whole_numbers_are_links(titles):
    data = read(csv(f"{titles},line,minutes", *LINKS.T, *SMALL))
    assert (data.kind, len(data)) == ("graph", 40)


@pytest.mark.parametrize(
    "content",
    [
        csv("parent,child", *(SCORES + 0.5)),
        csv("parent,child", *SCORES),
        csv("test1,test2,age,hours", *SCORES, *SMALL),
        csv("test1,test2,test3", *LINKS.T, SCORES[0]),
        csv("low,high,rain,wind", *np.sort(LINKS).T, *SMALL),
        csv("start,end,gc,depth", np.arange(ROWS) * 1000, np.arange(1, ROWS + 1) * 1000, MEASURES["mass"], SCORES[0]),
    ],
    ids=lambda content: content.split()[0],
)
def test_two_measurements_on_one_scale_are_not(content):
    assert read(content).kind == "points"


def test_a_close_second_is_a_question_whose_answer_works():
    content = csv("station1,station2,line,minutes", *LINKS.T, *SMALL)
    found = report(content)
    assert found.reason == "two columns hold the same whole numbers"
    assert read(content, **found.ambiguities[0].alternatives["The coordinates of points"]).kind == "points"
    assert not report(MEASURES.to_csv(index=False)).ambiguities


@pytest.mark.parametrize(
    "content",
    [
        csv("Member_number,Date,itemDescription", BUYERS, DAYS.strftime("%d-%m-%Y"), BOUGHT),
        csv("when,what,who", DAYS.strftime("%b %d, %Y"), BOUGHT, BUYERS),
        csv("Karte,Tag,Ware", BUYERS, DAYS.strftime("%d.%m.%Y"), BOUGHT, sep=";"),
        csv("", BUYERS, DAYS, BOUGHT),
        csv("line,Customer ID,day,Product,Quantity,Price", range(ROWS), BUYERS, DAYS, BOUGHT, *SMALL),
    ],
    ids=lambda content: content.split()[0],
)
def test_a_log_of_purchases_links_customers_and_items(content):
    data = read(content)
    assert set(data.ids) == {*map(str, BUYERS), *GOODS}
    assert (data.summary()["weight"], data.labels["side"].nunique()) == (ROWS, 2)


@pytest.mark.parametrize(
    "content",
    [
        "\n".join(map(",".join, BASKETS)),
        "\n".join(" ".join(str(list(GOODS).index(item) + 100) for item in basket) for basket in BASKETS),
        "\n".join(f"t{number};{';'.join(basket)}" for number, basket in enumerate(BASKETS)),
        pd.DataFrame(map(pd.Series, BASKETS)).add_prefix("Item ").to_csv(index=False, na_rep="NA"),
        pd.DataFrame(map(pd.Series, BASKETS)).to_csv(),
    ],
    ids=["bare", "numbered", "named", "padded", "pandas"],
)
def test_baskets_keep_all_their_items(content):
    assert facts(read(content))[:3] == ("graph", len(BASKETS) + len(GOODS), sum(map(len, BASKETS)))


def test_baskets_keep_the_staples_that_come_first():
    data = read("\n".join(",".join([f"bag {row % 3}", *basket]) for row, basket in enumerate(BASKETS)))
    assert facts(data)[2] == len(BASKETS) + sum(map(len, BASKETS))


def test_numbered_events_over_ticks_are_a_header():
    assert facts(read("who,1,2,3\nann,1,0,1\nbo,0,1,1\ncy,1,0,0", two_mode=True)) == ("graph", 6, 5, 5)


@pytest.mark.parametrize("nothing", ["NA", "", "0"])
@pytest.mark.parametrize("prefix", ["p", ""])
def test_a_pivot_of_links_lacks_some_rows_and_columns(nothing, prefix):
    pairs = pd.DataFrame(np.sort(LINKS)).drop_duplicates().astype(str).radd(prefix)
    pivot = pairs.assign(link="1").pivot(index=0, columns=1, values="link").rename_axis("from")
    assert facts(read(pivot.to_csv(na_rep=nothing)))[:3] == ("graph", 40, len(pairs))


@pytest.mark.parametrize("error", ["#NULL!", "#DIV/0!", "#VALUE!", "#WERT!"])
def test_a_spreadsheets_errors_are_blanks(error):
    data = read(MEASURES.mask(SMALL[0, :, None] == [1, 2, 3]).to_csv(index=False, na_rep=error))
    assert (data.blanks == (SMALL[0, :, None] == [1, 2, 3])).all()


@pytest.mark.parametrize("padding", [",,", ""])
def test_remarks_beside_the_table_are_a_label(padding):
    lines = MEASURES.to_csv(index=False).split()
    lines = [
        line + (",,checked twice" if row == 7 else ",,12" if row == 9 else padding) for row, line in enumerate(lines)
    ]
    data = read("\n".join(lines if padding else lines[:9]))
    assert (data.features, data.labels.iloc[6, 0]) == (tuple(MEASURES), "checked twice")


def test_a_gap_or_a_slip_in_the_first_row_makes_no_header():
    rows = csv("", *MEASURES.to_numpy().T)
    assert facts(read(",20.5,19.5\n" + rows)) == ("points", ROWS + 1, 3)
    with pytest.raises(gme.InputError, match=r"Line 1 .* 'about 20'"):
        read("about 20,20.5,19.5\n" + rows)


def test_na_among_numbered_nodes_is_a_missing_end():
    data = read(csv("source,target", *LINKS.T) + "41,NA\n")
    assert (len(data), "NA" in data.ids) == (41, False)


def test_remarks_beside_edges_are_no_stray_separator_if_every_line_has_the_cell():
    assert facts(read("source,target,\na,b,\nb,c,ask Ann\nc,d,")) == ("graph", 4, 3, 3)


@pytest.mark.parametrize("cell", ["1,412", "1.412"])
def test_a_thousand_among_whole_numbers(cell):
    assert read(f"x;y\n987;1\n{cell};2\n356;4\n610;3").coordinates[1, 0] == 1412
    assert read(f"x;y\n2;1\n{cell};2\n3;4\n1;3").coordinates[1, 0] == 1.412


def test_counts_beside_a_constant_column_are_counts():
    counts = pd.DataFrame(np.random.default_rng(1).poisson(9, (20, 30))).add_prefix("Otu")
    beside = read(counts.assign(cutoff=0.03, kinds=30).to_csv(index=False))
    np.testing.assert_allclose(beside.coordinates, read(counts.to_csv(index=False)).coordinates)


def test_accents_encoded_in_two_ways_are_one_node_and_capitals_get_a_note():
    data = read(f"source,target\nJosé,Ann\n{unicodedata.normalize('NFD', 'José')},Bo\nBo,ann")
    assert data.ids.tolist() == ["Ann", "Bo", "José", "ann"]
    assert any("'Ann' and 'ann' count as two nodes" in note for note in data.notes)


@pytest.mark.parametrize(
    ("title", "values", "what"),
    [
        ("ID No", np.arange(ROWS) * 7919 % 100_003, "ids"),
        ("respondent", np.arange(ROWS) * 37 % 211, "ids"),
        ("ZIP Code", 94_100 + SMALL[0], "codes"),
        ("area", [f"0{2100 + step}" for step in SMALL[0]], "codes"),
        ("Overall rank", SCORES[0], "ranks"),
        ("Year_Birth", 1900 + SCORES[0], "years"),
        ("harvest", 2000 + SMALL[0], "years"),
        ("month", SMALL[0], "times"),
        ("seen", 1_700_000_000 + SCORES[0] * 3600, "times"),
        ("seen", DAYS.strftime("%Y%m%d"), "times"),
        ("wine_class", SMALL[0], "classes"),
        ("cultivar", np.sort(SMALL[0]), "classes"),
    ],
)
def test_other_numbers_are_set_aside_with_a_reason_and_can_be_taken_back(title, values, what):
    content = MEASURES.assign(**{title: values}).to_csv(index=False)
    data = read(content)
    assert (data.features, report(content).set_aside) == (tuple(MEASURES), {title: what})
    assert any(f"'{title}' ({what})" in note for note in data.notes)
    assert read(content, columns={title: "feature"}).features == (*MEASURES, title)


@pytest.mark.parametrize(
    "title", ["rank_gap", "visits_per_month", "years_employed", "number of rooms", "reaction time", "uv index"]
)
def test_measurements_with_such_a_word_in_their_name_stay(title):
    assert title in read(MEASURES.assign(**{title: SMALL[0]}).to_csv(index=False)).features


@pytest.mark.parametrize(("place", "values"), [(3, SMALL[0]), (0, np.sort(SMALL[0])), (0, np.arange(ROWS) * 37 % 211)])
def test_a_class_or_an_id_without_a_header(place, values):
    columns = [MEASURES[title] for title in MEASURES]
    assert (read(csv("", *columns[:place], values, *columns[place:])).coordinates == MEASURES.to_numpy()).all()


@pytest.mark.parametrize(
    ("others", "weight"),
    [([SMALL[0]], SMALL[0].sum()), ([2000 + SMALL[0]], ROWS), ([730 + SMALL[0]], ROWS), ([BOUGHT, SMALL[0]], ROWS)],
)
def test_an_unnamed_column_of_codes_is_no_weight(others, weight):
    assert read(csv("", *np.char.add("n", LINKS.T.astype(str)), *others)).summary()["weight"] == weight


@pytest.mark.parametrize(
    ("values", "code", "is_code"),
    [
        (MEASURES["mass"], -999, True),
        (MEASURES["mass"] - 20, -99.9, True),
        (SCORES[0] * 1000, -9999, True),
        (SMALL[0], 99, True),
        (SMALL[0], -1, True),
        (SCORES[0], 999, True),
        (SCORES[0], 99, False),
        (SMALL[0] - 1, -1, False),
        (SCORES[0] * 10, 999, False),
    ],
)
def test_codes_for_missing_are_blanks(values, code, is_code):
    is_hidden = np.arange(ROWS) % 25 == 3
    content = MEASURES.assign(mass=np.where(is_hidden, code, values)).to_csv(index=False)
    data = read(content)
    assert report(content).missing_codes == ({"mass": [code]} if is_code else {})
    assert (code in data.coordinates, any(f"({code:g})" in note for note in data.notes)) == (not is_code, is_code)
    assert (data.blanks[:, 2] == is_hidden).all() if is_code else data.blanks is None


def test_blanks_are_remembered_in_a_part_and_in_a_workspace():
    data = read("x,y\n1,2\n,3\n4,\n5,7")
    assert subset(data, np.array([1, 2, 3])).blanks.tolist() == [[True, False], [False, True], [False, False]]
    assert (gme.load(Source("w.gme", write_workspace(Workspace(data)))).blanks == data.blanks).all()
