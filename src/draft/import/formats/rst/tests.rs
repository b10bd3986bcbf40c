use super::blocks;
use crate::draft::import::block::sketch;

fn read(page: &str) -> Vec<String> {
    sketch(&blocks(page))
}

#[test]
fn a_heading_has_the_level_of_its_underline_in_order_of_appearance() {
    let page = "=====\nTop\n=====\n\nOne\n---\n\n``a``\n~~~~~\n\nTwo\n---\n";
    assert_eq!(read(page), ["h1 Top", "h2 One", "h3 `a`", "h2 Two"]);
}

#[test]
fn terms_fields_and_items_hold_what_is_indented_below_them() {
    let page = "``gone``\n  It went.\n\n  :status: 410\n\n* :ref:`a <b>` and\n  `c <d>`_\n";
    let expected = [
        "Term `gone`",
        "It went.",
        "Item status: 410",
        "end",
        "end",
        "Item `a` and c",
        "end",
    ];
    assert_eq!(read(page), expected);
}

#[test]
fn code_follows_two_colons_or_a_directive_and_comments_say_nothing() {
    let page = "Like::\n\n  {}\n\n.. code-block:: json\n   :linenos:\n\n   []\n\n.. old\n   text\n";
    assert_eq!(read(page), ["Like:", "code {}", "code []"]);
    assert_eq!(
        read("- Like::\n\n    {}\n\n  Or not."),
        ["Item Like::", "code {}", "Or not.", "end"]
    );
}

#[test]
fn a_grid_table_may_have_cells_of_several_lines_and_rows() {
    let page = "\
+-----+-------+
| A   | B     |
+=====+=======+
| 404 | | one |
|     | | two |
|     +-------+
|     | three |
+-----+-------+
";
    assert_eq!(read(page), ["[A|B] / 404|one\ntwo / 404|three"]);
}

#[test]
fn a_simple_table_is_cut_at_its_border() {
    let page = "==== ==\nA    B\n==== ==\ngone It is\n     far\nlost é\n==== ==\n\nEnd";
    assert_eq!(read(page), ["[A|B] / gone|It is\nfar / lost|é", "End"]);
}

#[test]
fn a_table_may_be_a_list_or_comma_separated() {
    let list = ".. list-table::\n   :header-rows: 1\n\n   * - A\n     - B\n   * - ``a``\n     -\n";
    let csv = ".. csv-table::\n   :header: \"A\", \"B\"\n\n   \"``a``\", \"b, c\"\n";
    assert_eq!(read(list)[1], "[A|B] / `a`|");
    assert_eq!(read(csv)[1], "[A|B] / `a`|b, c");
}

#[test]
fn the_target_of_a_link_is_no_part_of_a_cell() {
    let list = ".. list-table::\n\n   * - .. _gone:\n\n       gone\n     - 410\n";
    let grid = "+-----------+\n| .. _gone: |\n| gone      |\n+-----------+\n";
    assert_eq!(read(list)[1], "gone|410");
    assert_eq!(read(grid), ["gone"]);
}
