"""Arrays as they stand in a program, and bits in groups."""

import pytest

from graphcodes import InputError, load_code

PARITY = [[1, 1, 1], [1, 2, 200]]
ARRAYS = {
    "C": "static const unsigned char h[2][3] = {\n    {1, 1, 1},\n    {1, 2, 200},\n};",
    "C, named sizes": "#include <stdint.h>\nuint8_t p[M][K + 1] =\n{\n{1u,1U,1},{1,2,0xC8u}};",
    "C, comments": "int p[][3] = { /* P */ {1, 1, 1}, // Q\n {0b1, 0b10, 200} };",
    "C, flat": "u8 p[2][3] = {1, 1, 1, 1,\n 2, 200};",
    "C++": "const std::vector<std::vector<int>> p = {{1, 1, 1}, {1, 2, 200}};",
    "C++, array": "std::array<std::array<int, 3>, 2> p = {{{1, 1, 1}, {1, 2, 200}}};",
    "Go": "package main\n\nvar p = [][]byte{\n\t{1, 1, 1},\n\t{1, 2, 200},\n}",
    "Go, sized": "p := [2][3]uint8{{1, 1, 1}, {1, 2, 0xc8}}",
    "Go, typed rows": "var p matrix = [][]byte{[]byte{1, 1, 1}, []byte{1, 2, 200}}",
    "Go, printed": "[][]uint8{[]uint8{0x1, 0x1, 0x1}, []uint8{0x1, 0x2, 0xc8}}",
    "Go, named type": "p := matrix{\n[]byte{1, 1, 1},\n[]byte{1, 2, 0b1100_1000},\n}",
    "Julia": "const P = [1 1 1; 1 2 200]",
    "Java": "int[][] p = {\n    {1, 1, 1},\n    {1, 2, 200},\n};",
    "Java, casts": "private static final byte[][] P = new byte[][] {{1,1,1}, {1,2,(byte) 0xC8}};",
    "Java, signed": "byte p[][] = { new byte[] {1, 1, 1}, new byte[] {1, 2, -56} };",
    "Rust": "#[rustfmt::skip]\npub const P: [[u8; 3]; 2] = [\n    [1, 1, 1],\n    [1, 2, 200],\n];",
    "Rust, vec": "let mut p: Vec<Vec<u8>> = vec![vec![1u8, 1, 1], vec![1, 2, 0xc8_u8]];",
    "Rust, slices": "static P: &[&[u8]] = &[&[1, 1, 1], &[1, 2, 200]];",
    "Rust, plain": "let p = [[1, 1, 1], [1, 2, 200]];",
}


def load(tmp_path, text, **options):
    (tmp_path / "code.txt").write_text(text)
    return load_code(tmp_path / "code.txt", **{"graph": "disks:3+2", "q": 256} | options)


@pytest.mark.parametrize("text", ARRAYS.values(), ids=ARRAYS)
def test_an_array_in_source_code(text, tmp_path):
    assert load(tmp_path, text).parity_check_matrix()[:, :3].tolist() == PARITY


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("int p[3][4] = {{1, 1, 1}, {1, 2, 200}};", "not its size"),
        ("int p[3][3] = {{1, 1, 1}, {1, 2, 200}};", "not its size"),
        ("int p[2][3] = {{1, 1, 1}, {1, 2}};", "2 cells"),
        ("int p[2][3] = {{1, 1, 1}, {1, 2, 010}};", "no zero in front"),
        ("int p[2][3] = {{1, 1, 1}, {1, 2, 1 << 2}};", "not understood"),
        ("int p[2][3] = {{1, 1, 1}, {1, 2, ALPHA}};", "not understood"),
        ("let p = vec![vec![1; 3], vec![1; 3]];", "depends on the language"),
        ("int p[][3] = {\n{1,1,1},\n#if A\n{1,2,3},\n#else\n{1,2,2}\n#endif\n};", "one branch"),
        ("let p = [[1, 1, 1], [1, 2, 200]].transpose();", "transpose"),
        ("int p[1][3] = {{1, 1, 1}};\nint r[1][3] = {{1, 2, 200}};", "not understood"),
        ("int p[2][3] = {{1, 1, 1}, {1, 2, 200}};\np[1][2] = 2;", "not understood"),
    ],
    ids=range(11),
)
def test_what_a_compiler_would_change_is_refused(text, cause, tmp_path):
    with pytest.raises(InputError, match=cause):
        load(tmp_path, text)


def test_a_flat_array_without_its_shape(tmp_path):
    code = load(tmp_path, "unsigned char a[3 * 2] = {\n 1, 1, 1,\n 1, 2, 200\n};")
    assert code.parity_check_matrix()[:, :3].tolist() == PARITY


@pytest.mark.parametrize("text", ["100 100\n010 011", "10,01,00\n01,00,11", "1001 00\n0100 11"])
def test_bits_in_groups(text, tmp_path):
    code = load(tmp_path, text, graph=None, q=None)
    assert code.parity_check_matrix().tolist() == [[1, 0, 0, 1, 0, 0], [0, 1, 0, 0, 1, 1]]


def test_numbers_that_could_be_decimal_are_no_groups(tmp_path):
    with pytest.raises(InputError, match="--q"):
        load(tmp_path, "10 11 10\n11 10 11", graph=None, q=None)


def test_a_data_frame_that_is_cut_into_blocks(tmp_path):
    text = "  V1 V2 V3 V4\n1  1  0  0  1\n2  0  1  0  0\n3  0  0  1  0\n"
    text += "  V5 V6\n1  0  0\n2  1  1\n3  0  1"
    code = load(tmp_path, text, graph=None, q=None)
    assert code.parity_check_matrix()[:, 3:].tolist() == [[1, 0, 0], [0, 1, 1], [0, 0, 1]]


def test_a_shape_overrides_the_lines_of_a_flat_array(tmp_path):
    for text in "u8 p[2 * 3] = {\n1, 1,\n1, 1,\n2, 200};", "u8 p[] = {1, 1, 1, 1, 2,\n200};":
        assert load(tmp_path, text, shape="2x3").parity_check_matrix()[:, :3].tolist() == PARITY
        with pytest.raises(InputError, match="shape 2x4"):
            load(tmp_path, text, shape="2x4")
