use super::{html_blocks, markdown_blocks};
use crate::draft::import::block::{Block, sketch};

fn markdown(page: &str) -> Vec<String> {
    sketch(&markdown_blocks(page))
}

fn html(page: &str) -> Vec<String> {
    sketch(&html_blocks(page))
}

#[test]
fn a_component_is_a_section_with_markdown_in_it() {
    let page = "<Group>\n  <Error\n    code=\"gone\" status={410}>\n      - `a`\n  </Error>\n</Group>\nEnd";
    let expected = ["Term gone", "status: 410", "Item `a`", "end", "end", "End"];
    assert_eq!(markdown(page), expected);
}

#[test]
fn words_in_a_component_point_at_their_place_in_the_page() {
    let page = "<Tab title='x'>\n      Words\n</Tab>";
    let Block::Paragraph(text) = &markdown_blocks(page)[1] else {
        panic!("no paragraph in {:?}", markdown(page));
    };
    assert_eq!(Some(text.offset), page.find("Words"));
}

#[test]
fn tags_in_code_and_comments_stay_there() {
    let page = "```\n<Tab title='x'>\n```\n<!--\n<table>\n\n<tr><td>old\n-->";
    assert_eq!(markdown(page), ["code <Tab title='x'>"]);
}

#[test]
fn a_fence_at_the_end_of_a_line_closes_the_code() {
    assert_eq!(markdown("```\n{}```\n## Next"), ["code {}```", "h2 Next"]);
}

#[test]
fn a_line_in_bold_is_a_heading_but_a_bold_label_with_a_value_is_not() {
    let page = "**gone** (410)\nIt went.\n**Status:** 410\n\n**Causes:**";
    let expected = ["h7 gone (410)", "It went.", "Status: 410", "h8 Causes:"];
    assert_eq!(markdown(page), expected);
}

#[test]
fn rows_that_are_cut_off_join_their_table() {
    let page = "|a|b|\n|-|-|\n|1|2|\n\nNote.\n\n| 3 | 4 |\n| 5 | 6 |";
    assert_eq!(markdown(page), ["[a|b] / 1|2 / 3|4 / 5|6", "Note."]);
}

#[test]
fn the_cells_of_an_html_table_in_markdown_may_hold_markdown() {
    let page = "<table>\n  <tr>\n    <td>\n\n`gone`\n\n</td>\n    <td>410</td>\n  </tr>\n</table>";
    assert_eq!(markdown(page), ["`gone`|410"]);
}

#[test]
fn end_tags_may_be_left_out() {
    let page = "<table><tr><th>a<th>b<tr><td>1<td>2</table><ul><li>x<li>y</ul><p>z";
    let expected = ["[a|b] / 1|2", "Item x", "end", "Item y", "end", "z"];
    assert_eq!(html(page), expected);
}

#[test]
fn a_cell_that_spans_rows_is_repeated_and_one_that_spans_columns_is_not() {
    let page = "<tr><td rowspan=2>404<td>a<tr><td>b<tr><td colspan=2>Other<tr><td>409<td>c";
    assert_eq!(html(page), ["404|a / 404|b / Other| / 409|c"]);
}

#[test]
fn styles_scripts_and_menus_say_nothing() {
    let page =
        "<style>a{}</style><script>'<td>x'</script><nav><p>Menu</nav><p>A &amp; <code>b</code>";
    assert_eq!(html(page), ["A & `b`"]);
}
