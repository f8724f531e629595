"""Tables as people save them."""

import pandas as pd
import pytest

import gme_core as gme
from gme_core.io.source import Source
from gme_core.io.tables.numbers import read_numbers
from tests.io import writers


def read(content, labels=None, **read_options):
    def source(content):
        return Source("t.csv", content if isinstance(content, bytes) else content.encode())

    return gme.load(source(content), labels and source(labels), **read_options)


def facts(data):
    return tuple(data.summary().values())[:4]


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("Person,Friend\nann,bob\nbob,cy\ncy,ann", ("graph", 3, 3, 3)),
        ("b,a,c,\n.5,1,.2,a\n1,.5,.3,b\n.3,.2,1,c", ("graph", 3, 3, 1)),
        ("1 0 2 0 0 1\n2 2 0 3 0 0\n3 0 3 0 4 0\n4 0 0 4 0 5\n5 1 0 0 5 0", ("graph", 5, 5, 15)),
        ("node_1,node_2\n0,1\n1,2\n2,3", ("graph", 4, 3, 3)),
        ("Origen;Destino;Peso\na;b;1.200,5\nb;c;3", ("graph", 3, 2, 1203.5)),
        ('source,target,weight\na,b,"1,200"\nb,c,"3,000.5"', ("graph", 3, 2, 4200.5)),
        ("sep=;\nfrom;to\na,1;b\nb;c", ("graph", 3, 2, 2)),
        ("source,target\n#a,#b\n#b,#c", ("graph", 3, 2, 2)),
        ("# source,target\na,b\nb,c\n# the end", ("graph", 3, 2, 2)),
        ("a b\nb\tc\n c   d \n", ("graph", 4, 3, 3)),
        ("a b 1,5\nb c 2,5\nc a 1\n", ("graph", 3, 3, 5)),
        ("New York\tLos Angeles\nLos Angeles\tSan Diego\n", ("graph", 3, 2, 2)),
        ("1,2,4,1289241911.7\n2,3,2,1289241941.5\n", ("graph", 3, 2, 6)),
        ("1 2 1700000000\n2 3 1700000001\n3 4 1700000002\n4 5 1700000009", ("graph", 5, 4, 4)),
        ("%% made by a program\n4 4 3\n1 2\n2 3\n3 4\n", ("graph", 4, 3, 3)),
        ("source,target\n1,2.0\n2,3.0\n4,\n", ("graph", 4, 2, 2)),
        ("source,target\na,b\nb,c\nsource,target\nc,d", ("graph", 4, 3, 3)),
        ("```csv\nsource,target,weight\na,b,1\nb,c,2\nc,d,3\nTotal,,6\n```", ("graph", 4, 3, 6)),
        ("Exported on Monday, by the office\nsource,target\na,b\nb,c\n\nSource: our survey", ("graph", 3, 2, 2)),
        ("user_id,movie_id,rating\n1,1,5\n1,2,3\n2,1,4", ("graph", 4, 3, 12)),
        ("a,b,c,d\n0,1,0,0\n1,0,1,0\n0,1,0,1\n0,0,1,0", ("graph", 4, 3, 3)),
        ('"a" "b" "c"\n"a" 0 1 0\n"b" 1 0 1\n"c" 0 1 0', ("graph", 3, 2, 2)),
        ("a -> b\nb -> c\nc -> a\nc -> d", ("graph", 4, 4, 4)),
        ("ann\tlikes\ttea\nbob\tlikes\trum\nann\thates\tgin", ("graph", 5, 3, 3)),
        ("ann,tea,drink\nbob,tea,drink\nann,pie,food\ncy,gin,drink", ("graph", 6, 4, 4)),
        ("0 1 2 3\n1 2\n2\n3 4\n4\n5", ("graph", 6, 5, 5)),
        ("pupil,friend1,friend2\nAl,Bo,Cy\nBo,Cy,Di\nCy,Al,Di\nDi,Al,Bo", ("graph", 4, 6, 8)),
        ("name,friends\nAl,Bo;Cy\nBo,Cy\nCy,Di; Al\nDi,", ("graph", 4, 4, 5)),
        ("5 7\n1 2\n2 3\n3 4\n4 5\n5 1\n1 3\n2 4", ("graph", 5, 7, 7)),
        ("employee_id,name,manager_id\n1,Al,\n2,Bo,1\n3,Cy,1\n4,Di,3", ("graph", 4, 3, 3)),
        ("from,to,distance\na,b,100\nb,c,250", ("graph", 3, 2, 2)),
        ("from,to,distance\na,b,1\na,c,2\na,d,3\nb,c,4\nb,d,5\nc,d,6", ("distances", 4)),
        (
            "country,2000,2001,2002\nFrance,1.5,2.5,3.1\nChad,2,1,4\nPeru,3,1,1.5\nMali,1,1,1\nIran,2,2,3",
            ("points", 5, 3),
        ),
        ("0,1,2,3,4,5\n3,1,4,1,5,9\n2,6,5,3,5,8", ("points", 2, 6)),
        ('text,embedding\nhi,"[0.1, 0.2, 3]"\nho,"[1e-3, -2, 1]"', ("points", 2, 3)),
        ('{"x": {"0": 1.5, "1": 2}, "y": {"0": 3, "1": 4.5}}', ("points", 2, 2)),
        ("x,y\n1,2\n2,3\n3,1\n4,4", ("points", 4, 2)),
        ("age,height\n30,170\n41,181\n30,165", ("points", 3, 2)),
        ("x1,x2,target\n1,2,0\n2,3,1\n3,1,1", ("points", 3, 2)),
        ("start,end,size,depth,mass\n1.5,2.5,3,4,5\n2.5,3.25,1,2,3", ("points", 2, 5)),
        ("a,b,x,y\nyes,no,1.5,2\nno,no,2.5,3\nno,yes,1,1", ("points", 3, 2)),
        ("0,1,2\n0.5,1.5,2\n1,1,3\n2,2.5,1\n7,1,1", ("points", 4, 3)),
        ("5.1,3.5,setosa\n4.9,3.0,setosa\n6.3,3.3,virginica", ("points", 3, 2)),
        ("Who,Values,\nname,length,mass\n,cm,kg\nann,1.5,2\nbob,2.5,3\ncy,1,1\nTotal,5,6", ("points", 3, 2)),
        (",a,b,c\nb,1,,\nc,2,3,\nd,4,5,6", ("distances", 4)),
        ("4\na\nb 1\nc 2 3\nd 4 5 6", ("distances", 4)),
        ("0\n1,0\n2,3,0\n4,5,6,0", ("distances", 4)),
        ("1\n2 3\n4 5 6\n7 8 9 10", ("distances", 5)),
        ("city,KÖLN,BONN,ULM,note\nKöln,0,1,2,x\nBonn,1,0,3,x\nUlm,2,3,0,x", ("distances", 3)),
        (",a,b,c\na,-2e-16,1,2\nb,1,1e-7,3\nc,2,3,0", ("distances", 3)),
        (",a,b,c\na,1,0.5,-0.25\nb,0.5,1,0.5\nc,-0.25,0.5,1", ("graph", 3, 3, 0.75)),
        ("a,b,c\n1,,\n0.5,1,\n0.25,0.5,1", ("graph", 3, 3, 1.25)),
        (",a,b,c\na,1,1,0\nb,1,1,1\nc,0,1,1", ("graph", 3, 2, 5)),
        (",a,b,c\na,False,True,False\nb,True,False,True\nc,False,True,False", ("graph", 3, 2, 2)),
        ("1 2 4\n2 1 3\n3 2 4\n4 3 1\n5 6 7\n6 5 7\n7 5 6", ("graph", 7, 7, 14)),
        ("0,1\n500,501\n501,502", ("graph", 3, 2, 2)),
        ("0,1\n2,3\n3,4", ("graph", 5, 3, 3)),
        ("0,a,b\n1,b,c\n2,c,a", ("graph", 3, 3, 3)),
        ("a,b,0\nb,c,0\nc,d,1\nd,e,0", ("graph", 5, 4, 4)),
        ("source,target\na,b\nb,\\N", ("graph", 2, 1, 1)),
        ("Ann Lee::Bob\nBob::Cy", ("graph", 3, 2, 2)),
    ],
)
def test_the_content_says_what_it_is(content, expected):
    assert facts(read(content)) == expected


@pytest.mark.parametrize(
    ("content", "first_id", "first_point"),
    [
        (",len,len\n,mean,sd\nid,,\na,1,2\nb,3,4", "a", {"len mean": 1, "len sd": 2}),
        (",gdp,gdp\n,2000,2001\na,1,2\nb,3,5", "a", {"gdp 2000": 1, "gdp 2001": 2}),
        ("name,len,mass\ntext,cm,kg\na,1,2\nb,3,4", "a", {"len": 1, "mass": 2}),
        ('"x" "y"\n"1" 0.5 3\n"2" 1.5 1\n"3" 2.5 7\n"4" 1 1', "1", {"x": 0.5, "y": 3}),
        ("name,x,y\na,..,\\N\nb,1,2\nc,3,4", "a", {"x": 2, "y": 3}),
        ("bill,mass\n39.1 mm,3.5 kg\n39.5 mm,3750 g\n40 mm,3450 g", "0", {"bill": 39.1, "mass": 3500}),
        ("1.5 mm,CHF 2\n2.5 mm,CHF 3\n4 mm,CHF 1", "0", {"column 1": 1.5, "column 2": 2}),
        ("well,x,y\n1h,1,2\n2h,3,4.5\n3h,1,1", "1h", {"x": 1, "y": 2}),
        ("4021,A,0,1\n88,B,1,0\n530917,A,1,1\n1209,B,0,0", "4021", {"column 3": 0, "column 4": 1}),
    ],
)
def test_headers_ids_and_units_of_points(content, first_id, first_point):
    data = read(content)
    assert (data.ids[0], dict(zip(data.features, data.coordinates[0], strict=True))) == (first_id, first_point)


@pytest.mark.parametrize(
    ("cell", "decimal", "value"),
    [
        ("1 234,5", ",", 1234.5),
        ("1'234.5", ".", 1234.5),
        ("1,23,456", ".", 123456),
        ("−2", ".", -2),
        ("(4.5)", ".", -4.5),
        ("4.5-", ".", -4.5),
        ("$1,200", ".", 1200),
        ("12%", ".", 0.12),
        ("１．５", ".", 1.5),
        ("1,5E-3", ",", 0.0015),
    ],
)
def test_numbers(cell, decimal, value):
    assert read_numbers(pd.Series([cell], dtype="str"), decimal).values[0] == value


@pytest.mark.parametrize(
    ("encoding", "words"),
    [
        ("cp1252", ["Zürich", "Århus", "São Paulo"]),
        ("cp1250", ["Wrocław", "Białystok", "Kraków"]),
        ("cp1251", ["Москва", "Казань", "Новосибирск"]),
        ("cp932", ["とうきょう", "大阪市", "名古屋の駅"]),
        ("gb18030", ["北京市", "上海市", "中国人民大学"]),
        ("cp949", ["서울특별시", "부산", "대한민국"]),
        ("utf-16-le", ["Zürich", "東京", "b"]),
        ("utf-32", ["Zürich", "東京", "b"]),
    ],
)
def test_encodings(encoding, words):
    assert set(read(writers.text([["source", "target"], words[:2], words[1:]], encoding=encoding)).ids) == set(words)


def test_a_stray_byte_does_not_garble_the_rest():
    assert set(read("source,target\nKöln,Zürich\nKöln,Genève\n".encode() + b"K\xf6ln,x").ids) == {
        "Köln",
        "Zürich",
        "Genève",
        "x",
    }


def test_late_rows_count_too():
    rows = "".join(f"{node} {node + 1}\n" for node in range(5000))
    assert facts(read(rows + "0 9 10\n")) == ("graph", 5001, 5001, 5010)
    with pytest.raises(gme.InputError, match=r"Line 5002 .* 'heavy'"):
        read("source target weight\n" + rows.replace("\n", " 1\n") + "0 9 heavy\n")


@pytest.mark.parametrize(
    ("content", "flag", "read_options", "first", "second"),
    [
        ("1,2\n2,3\n3,4\n4,1", "--kind points", {"kind": "points"}, ("graph", 4, 4, 4), ("points", 4, 2)),
        (",a,b,c\na,0,1,2\nb,1,0,3\nc,2,3,0", "--kind graph", {"kind": "graph"}, ("distances", 3), ("graph", 3, 3, 6)),
        ("from\tto\tweight\na\tb\t1,200", "--decimal", {"decimal": ","}, ("graph", 2, 1, 1200), ("graph", 2, 1, 1.2)),
        ("oak,elm\nash,fir\nfir,yew", "--no-header", {"header": False}, ("graph", 3, 2, 2), ("graph", 5, 3, 3)),
        (
            "from,to,km,fare\na,b,5,2",
            "--weight",
            {"columns": {"FARE": "weight"}},
            ("graph", 2, 1, 1),
            ("graph", 2, 1, 2),
        ),
        ("a_id,b_id\n1,1\n1,2\n3,2", "--two-mode", {"two_mode": True}, ("graph", 3, 2, 3), ("graph", 4, 3, 3)),
    ],
)
def test_a_second_likely_reading_is_named_and_can_be_chosen(content, flag, read_options, first, second):
    assert facts(read(content)) == first
    assert any(flag in note for note in read(content).notes)
    assert facts(read(content, **read_options)) == second


def test_roles_can_be_given():
    content = "code,zip,x,note\n1,10115,0.5,a\n2,80331,1.5,b\n3,20095,2.5,b"
    data = read(content, columns={"zip": "id", "code": "label", "4": "ignore"})
    assert (data.ids.tolist(), data.features, list(data.labels)) == (["10115", "80331", "20095"], ("x",), ["code"])


def test_a_rectangular_matrix_as_a_graph_has_two_sides():
    data = read(",e1,e2,e3\nann,1,0,1\nbob,0,1,1", kind="graph")
    assert dict(zip(data.ids, data.labels["side"], strict=True)) == {"ann": "row", "bob": "row"} | dict.fromkeys(
        ["e1", "e2", "e3"], "column"
    )


@pytest.mark.parametrize(
    ("content", "read_options", "says"),
    [
        ("source,target\na,b\nBath, UK,c\nc,d\nd,e", {}, "Line 3 .* more cells"),
        ('source,target\na,b\n"b,c\nc,d', {}, "Line 3 .* quote"),
        ("from,to,calls\na,b,1\nb,c,many\nc,d,3\nd,a,few\na,c,2", {}, "Line 3 .* 'many' as a weight"),
        ("1 2 strong\n2 3 1\n3 1 2\n3 4 2", {}, "Line 1 .* 'strong' as a weight"),
        ("source,target\n", {}, "header and is otherwise empty"),
        ("x,y\n1,2\n2,3\n4,oops\n5,1", {}, "Line 4 .* 'oops'"),
        ("source,target\na,b", {"columns": {"km": "weight"}}, "no column 'km'"),
        ("source,target\na,b", {"encoding": "klingon"}, "encoding"),
        ("x,y\n1,2\n3,4\n5,6", {"kind": "distances"}, "not a square"),
        ("[[1, 2], [3]]", {}, "Point 2"),
        (b"\x80\x04\x95", {}, "pickle"),
    ],
)
def test_refusals_name_the_cause(content, read_options, says):
    with pytest.raises(gme.InputError, match=says):
        read(content, **read_options)


GRAPH = "source,target\n007,7\n7,NA"


@pytest.mark.parametrize("labels", ["id,kind\nNA,c\n007,a\n7,b", "kind;Name\nc;NA\na;007\nb;7.0", "007 a\n7 b\nNA c"])
def test_labels_are_joined_by_id(labels):
    assert read(GRAPH, labels).labels.iloc[:, 0].tolist() == ["a", "b", "c"]


def test_the_join_reports_who_is_missing_on_each_side():
    assert (
        "2 of 3 nodes; it has no row for 'NA'; 1 id not in the data ignored ('x')"
        in read(GRAPH, "id,k\n007,a\n7,b\nx,c").notes[-1]
    )


@pytest.mark.parametrize(
    "labels",
    ['New York\n"\n#', 'city\nNew York\n"\n#', 'city\tn\nNew York\t1\n"\t2\n#\t3', 'id\tcity\n1\tNew York\n2\t"\n3\t#'],
)
def test_labels_are_joined_by_position_for_points_without_ids(labels):
    assert ["New York", '"', "#"] in read("1.5,2\n3,4\n5,7", labels).labels.T.to_numpy().tolist()


@pytest.mark.parametrize(
    ("labels", "says"), [("id,k\nx,a\ny,b", "No id"), ("id,k\n7,a\n7,b", "differing rows for '7'")]
)
def test_labels_that_do_not_fit(labels, says):
    with pytest.raises(gme.InputError, match=says):
        read(GRAPH, labels)


def test_a_workbook_gives_its_edges_and_its_nodes():
    edges, old = [["Source", "Target"], [1, 2], [2, 3]], [["Source", "Target"], [1, 2]]
    book = writers.workbook(
        About=[["Made in May"]], Nodes=[["Id", "Team"], [1, "x"], [2, "x"], [3, "y"]], Now=edges, Old=old
    )
    data = read(book)
    assert (data.ids.tolist(), data.labels["Team"].tolist()) == (["1", "2", "3"], ["x", "x", "y"])
    assert "'Now' was read, not 'Old'" in data.notes[0]
    assert len(read(book, sheet="old")) == 2
    with pytest.raises(gme.InputError, match="no sheet 'New'"):
        read(book, sheet="New")


def test_an_error_in_a_workbook_is_a_blank_that_a_note_names():
    data = read(writers.workbook(Sheet1=[["source", "target", "weight"], ["a", "b", 2], ["b", "c", "#DIV/0!"]]))
    assert (facts(data), "#DIV/0! in C3" in data.notes[0]) == (("graph", 3, 2, 3), True)
    assert "1 edge had no weight and got weight 1." in data.notes


def test_a_parquet_column_of_vectors():
    data = read(pd.DataFrame({"text": ["a", "b"], "embedding": [[1.0, 2.0], [3.0, 5.0]]}).to_parquet())
    assert (data.ids.tolist(), data.coordinates.tolist()) == (["a", "b"], [[1, 2], [3, 5]])


def test_numbers_typed_as_text_in_a_workbook():
    data = read(writers.workbook(Sheet1=[["x", "y", "z"], ["1,5", "3.750", 0.125], ["2,25", "980", 1.125]]))
    assert data.coordinates.tolist() == [[1.5, 3750, 0.125], [2.25, 980, 1.125]]
