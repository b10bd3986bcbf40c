//! Tells by bullets and indentation which lines of reStructuredText belong together.

use crate::draft::import::formats::line::Line;
use crate::draft::import::words::pattern::Pattern;

static BULLET: Pattern = Pattern::new(r"^(?<bullet>(?:[-*+•]|#\.|\d{1,2}[.)])(?:[ \t]+|$))");
/// `:status: 404`, or `:statuscode 404: Not found` as Sphinx's HTTP domain writes it.
static FIELD: Pattern = Pattern::new(r"^(?<mark>:(?:status(?:code)? )?)[^:`]+:(?: |$)");

pub fn paragraph_length(lines: &[Line<'_>]) -> usize {
    let mut length = 0;
    for line in lines {
        let is_next_item = length > 0 && (BULLET.is_match(line.text) || FIELD.is_match(line.text));
        if line.is_blank() || line.indent() > 0 || is_next_item {
            break;
        }
        length += 1;
    }
    length
}

/// The lines up to the first that is not indented, without the indentation that they share.
pub fn indented<'t>(lines: &[Line<'t>]) -> Vec<Line<'t>> {
    let is_inside = |line: &&Line<'_>| line.is_blank() || line.indent() > 0;
    let inside: Vec<Line<'t>> = lines.iter().take_while(is_inside).copied().collect();
    let filled = inside.iter().filter(|line| !line.is_blank());
    let shared = filled.map(|line| line.indent()).min().unwrap_or(0);
    inside.iter().map(|line| line.dedented(shared)).collect()
}

/// The lines of the item or the field that starts here, without its bullet.
pub fn item_at<'t>(lines: &[Line<'t>]) -> Option<Vec<Line<'t>>> {
    let first = lines.first()?;
    let mark = match BULLET.first_match(first.text) {
        Some(groups) => groups.get("bullet"),
        None => FIELD.first_match(first.text)?.get("mark"),
    };
    let mut item = vec![first.after(mark.len())];
    item.extend(indented(&lines[1..]));
    Some(item)
}
