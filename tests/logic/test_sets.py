from random import Random

from ltlf_ls.logic.sets import connected, minimal, minimal_core, offer_in_halves


def test_what_is_left_suffices_and_no_part_of_it_does():
    rng = Random(0)
    for _ in range(300):
        cores = [set(rng.sample(range(9), rng.randrange(5))) for _ in range(3)]

        def core_of(items, cores=cores):
            return next((sorted(core) for core in cores if core <= set(items)), None)

        for found in (
            minimal(range(9), lambda items, core_of=core_of: core_of(items) is not None),
            minimal_core(range(9), core_of),
        ):
            assert set(found) in cores
            assert not any(core < set(found) for core in cores)


def test_which_items_go_where_there_is_a_choice():
    assert minimal("abc", bool) == ["c"]
    assert minimal_core("abc", lambda items: items or None) == ["a"]


def test_a_refused_group_is_halved_and_a_refused_item_opened():
    offers = []

    def take(group):
        offers.append("".join(group))
        return "b" not in group

    offer_in_halves("abcd", take, {"b": "xy"}.get)
    assert offers == ["abcd", "ab", "a", "b", "xy", "cd"]


def test_keys_are_connected_through_any_chain_of_links():
    links = {0: "a", 1: "b", 2: "", 3: "c", 4: "ca", 5: "bd", 6: ""}
    assert connected(links) == [(0, 3, 4), (1, 5), (2,), (6,)]
