from hashlib import sha256

import pytest

from tr_bids.domain import merkle


def root_by_the_standard(contents):
    """RFC 9162's recursive definition, which the code under test does not use."""
    if len(contents) <= 1:
        return sha256(b"\x00" + contents[0] if contents else b"").digest()
    split = 1 << (len(contents) - 1).bit_length() - 1
    halves = root_by_the_standard(contents[:split]) + root_by_the_standard(contents[split:])
    return sha256(b"\x01" + halves).digest()


@pytest.mark.parametrize("size", [0, 1, 2, 3, 5, 6, 7, 8, 13, 33])
def test_each_leaf_and_no_other_leads_to_the_standard_root(size):
    contents = [bytes([number]) for number in range(size)]
    tree, root = (
        merkle.Tree([merkle.leaf(each) for each in contents]),
        root_by_the_standard(contents),
    )
    assert tree.root == root
    for index, content in enumerate(contents):
        leaf, siblings = merkle.leaf(content), tree.siblings(index)
        assert merkle.root_from(leaf, index, size, siblings) == root
        assert merkle.root_from(merkle.leaf(b"other"), index, size, siblings) != root
        assert merkle.root_from(leaf, index + 1, size, siblings) != root
        assert merkle.root_from(leaf, index, size, [*siblings, root]) is None
