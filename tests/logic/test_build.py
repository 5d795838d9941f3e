from ltlf_ls.logic.build import all_of, any_of, joined_by, negated, rebuilt, replaced
from ltlf_ls.logic.formula import FALSE, TRUE, Op, atom, make

A, B = atom("a"), atom("b")


def test_joining_keeps_every_operand():
    assert joined_by(Op.AND, [A, FALSE, A]).args == (A, FALSE, A)
    assert [joined_by(op, []) for op in (Op.AND, Op.OR)] == [TRUE, FALSE]
    assert joined_by(Op.OR, [A]) is A


def test_gates_fold_constants_and_repetitions():
    assert all_of([A, TRUE, B, A]) is make(Op.AND, A, B)
    assert any_of([A, FALSE, B, A]) is make(Op.OR, A, B)
    assert (all_of([A, FALSE]), any_of([A, TRUE])) == (FALSE, TRUE)
    assert list(map(negated, [TRUE, FALSE, A, negated(A)])) == [FALSE, TRUE, make(Op.NOT, A), A]


def test_rebuilding_sees_each_subformula_once_with_its_new_arguments():
    seen, done = [], {}

    def rewrite(node):
        seen.append(node)
        return B if node is A else node

    root = make(Op.UNTIL, A, A, bounds=(1, 2))
    new = make(Op.UNTIL, B, B, bounds=(1, 2))
    assert rebuilt([root], rewrite, done) + rebuilt([A], rewrite, done) == [new, B]
    assert seen == [A, new]


def test_a_replacement_is_not_replaced_again():
    assert replaced([make(Op.UNTIL, A, B)], {A: B, B: A}) == [make(Op.UNTIL, B, A)]
