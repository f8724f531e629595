"""What the nodes are called."""

import pytest

import gme_core as gme
from tests.io.test_tables import read

EDGES = "source,target\n1,2\n2,3\n3,4"
NAMES = ["Ann", "Bo", "Cy", "Di"]


def nodes(*titles):
    return f"id,{','.join(titles)}\n1,Ann,x\n2,Bo,x\n3,Cy,y\n4,Di,y"


@pytest.mark.parametrize("title", ["name", "Name", "LABEL", "Full Name", "display_name", "Title", "stationName"])
def test_a_column_of_names_names_the_nodes_and_keeps_its_title(title):
    data = read(EDGES, nodes(title, "team"))
    assert (data.names.tolist(), list(data.labels)) == (NAMES, [title, "team"])


def test_a_label_that_repeats_is_a_class():
    assert read(EDGES, nodes("who", "Label")).names.tolist() == ["1", "2", "3", "4"]


def test_the_user_picks_the_names():
    assert read(EDGES, nodes("Who", "name"), name_column="who").names.tolist() == NAMES
    assert read(EDGES, nodes("Name", "team"), name_column="").names.tolist() == ["1", "2", "3", "4"]
    with pytest.raises(gme.InputError, match=r"No label 'nick' .* 'Who', 'team'"):
        read(EDGES, nodes("Who", "team"), name_column="nick")
