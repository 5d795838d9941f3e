from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ltlf_ls.features.editing.near_misses import MOST_WARNINGS, near_miss_notices
from ltlf_ls.features.editing.typo_index import Spelling
from ltlf_ls.syntax.document import parse
from ltlf_ls.syntax.model import apply_edits
from tests.features.editing.marked import marked_with, read, without_cursor


@pytest.mark.parametrize(
    "marked",
    [
        "«reqest» & request & F request",
        "grant & «grnat»",
        "grant & «grand»",
        "grant & «grants»",
        "req & «Req»",
        "ack & «akc»",
        "door_open & «doorOpen»",
        "door_open & «door_opn»",
        "hbusreq_1 & hbusreq_2 & «hbusreq1» & «hbsreq_2»",
        "größe & «größee»",
        "decl:End[Ship Goods]\nInit[«Ship Good»]",
        "decl:activity Shp Goods\nInit[Ship Goods]\nEnd[Ship Goods]",
        # None of these is a slip.
        "grant & grnat & F grant & F grnat",
        "p & q & P & p1 & p2 & p12",
        "request1 & request2 & request12 & request",
        "cell_1_11 & cell_11_1",
        "call_a & call_b & reqA & reqB & granta & grantb",
        "ping & pong & send_ping & send_pong",
        "ack & nack & lock & unlock & ready & nready",
        "statep & stateq & stater & states",
        '"size<5" & "size>5"',
        "decl:activity Order\nactivity Orders",
    ],
)
def test_what_is_a_slip(marked):
    document, _ = read(marked)
    spans = [notice.span for notice in near_miss_notices(document)]
    assert marked_with(document, spans) == without_cursor(marked)


def test_the_message_and_its_fixes():
    document = parse('F "door open"\nG"door opne"U b')
    [notice] = near_miss_notices(document)
    assert notice.message == "`door opne` is used only here. Did you mean `door open`?"
    assert {fix.title: apply_edits(document.text, fix.edits) for fix in notice.fixes} == {
        "Change to `door open`": 'F "door open"\nG"door open"U b',
        "Change `door open` on line 1 to `door opne`": 'F "door opne"\nG"door opne"U b',
    }


def test_the_most_used_name_is_suggested():
    [notice] = near_miss_notices(parse("start & start & stars & stars & stars & stard"))
    assert [fix.title for fix in notice.fixes] == ["Change to `stars`"]


def test_generated_names_are_left_alone_and_warnings_are_few():
    names = ["".join(letters) for letters in product("klmn", repeat=5)]
    assert near_miss_notices(parse("\n".join(names))) == []
    slips = "".join(f"grant{n} & grnat{n}\n" for n in range(100))
    assert len(near_miss_notices(parse(slips))) == MOST_WARNINGS


@given(st.lists(st.sets(st.text("deE_", min_size=3, max_size=5), max_size=12), max_size=6))
def test_an_index_that_follows_edits_equals_a_fresh_one(versions):
    spelling = Spelling()
    for names in map(dict.fromkeys, versions):
        assert spelling.pairs(names) == Spelling().pairs(names)
