"""Tables that say what their columns are: ARFF, Orange, VOSviewer's maps and Kumu's workbooks."""

import pytest

import gme_core as gme
from gme_core.io.files import open_file
from gme_core.io.reading import Reading
from gme_core.io.source import Source
from tests.io import writers

COORDINATES = [[1.5, 0], [0, 2], [3, 4]]
ARFF = "% hi\n@RELATION 'a b'\n\n@attribute 'p q' REAL\n@ATTRIBUTE\tcode\tinteger\n@attribute grade{ 2, 1 }\n@data\n"


def read(content, **options):
    return gme.load(Source("pasted", content if isinstance(content, bytes) else content.encode()), **options)


@pytest.mark.parametrize(
    "content",
    [
        ARFF + "1.5,0,2\n% between\n0, 2, '1' % after\n\n3,4,2",
        ARFF + "1.5 0 2\n0\t2\t1\n3 4 2\n",
        ARFF + "{0 1.5}\n{1 2, 2 '1'}, {5}\n{ 0 3,1 4 }\n",
        "@relation r\n@attribute grade {1,2}\n@attribute 'p q' real [0, 3]\n@attribute code real\n@inputs code\n"
        "@outputs grade\n@data\n2,1.5,0\n1,0,2\n2,3,4",
        "p q\tcode\tgrade\tw\nc\tcontinuous\t1 2\tc\n\tunit=cm\tclass\tignore\n1.5\t0\t2\t9\n0\t2\t1\t8\n3\t4\t2\t7\n",
        "p q,code,grade\nc,c,d\n\n1.5,0,2\n0,2,1\n3,4,2\n",
        "p q,code,grade\n\nc,c,c\n,,\n,,class\n1.5,0,2\n0,2,1\n3,4,2\n",
        "Results\n\np q;C#code;cD#grade;i#w\n1,5;0;2;9\n0;2;1;8\n3;4;2;7\n",
        writers.workbook(
            Sheet=[["p q", "code", "grade"], ["c", "c", "c"], [None, None, "meta"], [1.5, 0, 2], [0, 2, 1], [3, 4, 2]]
        ),
    ],
    ids=range(9),
)
def test_declared_roles(content):
    data = read(content)
    assert (list(data.features), data.coordinates.tolist()) == (["p q", "code"], COORDINATES)
    assert data.labels.to_dict("list") == {"grade": ["2", "1", "2"]}


def test_the_user_overrules_a_declared_role():
    assert len(read(ARFF + "1.5,0,2\n0,2,1\n3,4,2", columns={"grade": "feature"}).features) == 3


@pytest.mark.parametrize(
    "header",
    [
        "@relation r\n@attribute sky {sun,rain}\n@attribute wind {0,1}\n@attribute play {y,n}\n@data\n",
        "sky,wind,play\nd,d,d\n,,class\n",
    ],
)
def test_categories_alone_are_the_features(header):
    data = read(header + "sun,1,y\nrain,0,n\nrain,1,y\nsun,1,n\n")
    assert list(data.labels) == ["play"]
    assert len({tuple(row) for row in data.coordinates.tolist()}) == 3


@pytest.mark.parametrize(
    "header",
    [
        "@relation r\n@attribute animal {bass,bear,crow,frog,wasp}\n@attribute hair {false,true}\n"
        "@attribute eggs {false,true}\n@attribute legs integer\n@attribute type {a,b}\n@data\n",
        "animal,hair,eggs,legs,type\nd,d,d,c,d\n,,,,class\n",
    ],
    ids=["ARFF", "Orange"],
)
def test_a_declared_column_of_names_with_a_repeat_is_a_label(header):
    rows = ["bass,false,true,0,a", "bear,true,false,4,b", "crow,false,true,2,b", "frog,false,true,4,a"]
    data = read(header + "\n".join([*rows, "frog,false,true,4,a", "wasp,true,true,6,a"]))
    assert list(data.features) == ["hair", "eggs", "legs"]
    assert data.labels["animal"].tolist() == ["bass", "bear", "crow", "frog", "frog", "wasp"]


def test_arff_text_dates_and_missing_values():
    data = read(
        "@relation r\n@attribute name string\n@attribute day date 'yyyy'\n@attribute x real\n@attribute y real\n@data\n"
        "'O\\'Neil, 5 %',2001,1,2\n\"b c\",2002,?,3\nd,?,3,5\n"
    )
    assert (data.ids.tolist(), list(data.features)) == (["O'Neil, 5 %", "b c", "d"], ["x", "y"])
    assert "missing" in " ".join(data.notes)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (ARFF + "1,2,1\n3,4", "Line 9 .* 2 values for 3"),
        (ARFF + "{0 1}\n{3 1}", "Line 9 .* indices below 3"),
        (ARFF + "{0 1}\n{0 1, 1 2", "Line 9 "),
        (ARFF + "1,2,1\n3,tall,1\n4,4,1", "Line 9 .* 'tall'"),
        (ARFF, "cut short"),
        ("@relation r\n@attribute bag relational\n@end bag\n@data\n", "Line 2 .*relational"),
        ("id\tlabel\tweight<Links>\n1\ta\t3\n2\tb\t4\n", "VOSviewer map"),
    ],
)
def test_faults(content, cause):
    with pytest.raises(gme.InputError, match=cause):
        read(content)


@pytest.mark.parametrize(
    "text",
    [
        "a,b\nc,d\n",
        "a,b\nc,d\n\nd,a\n",
        "a\tb\nc\td\ni\tm\nm\tc\n",
        "name,C#skill\na,1\n",
        "kind,note\ntext,a b\nimage,c\n",
    ],
)
def test_ordinary_tables_are_not_orange(text):
    reading = Reading()
    open_file(Source("table", text.encode()), reading)
    assert reading.found.format == "Text table"


def test_vosviewer_map_and_network_files():
    items = "id\tlabel\tx\ty\tcluster\tweight<Links>\n1\ta\t1.5\t0\t1\t1\n2\tb\t0\t2\t1\t2\n3\tc\t3\t4\t2\t1\n"
    links = "1\t2\t2\n2\t3\t3\n"
    assert read(items).coordinates.tolist() == COORDINATES
    for graph in (
        read(links, labels=Source("m", items.encode())),
        read(writers.zipped({"m.txt": items, "n.txt": links})),
    ):
        assert (graph.summary()["weight"], graph.labels["name"].tolist()) == (5, ["a", "b", "c"])


def test_kumu_workbook_with_ids_and_directions():
    elements = [["ID", "Label", "Type"], *([f"e{node}", node, "x"] for node in "abcd")]
    connections = [["From", "To", "Direction"], ["ea", "eb", "directed"], ["ec", "eb", "directed"]]
    graph = read(writers.workbook(Elements=elements, Connections=connections))
    assert graph.directed and graph.labels["name"].tolist()[:3] == ["a", "b", "c"]
