//! Turns a file into blocks, choosing the format by the file's name or else by its text.

mod asciidoc;
mod copied_text;
mod data;
mod line;
mod markup;
mod rewritten;
mod rst;
mod sheet;
mod toml;

use super::block::Block;
use super::error::{ImportError, Refusal};
use super::words::label::is_header_row;
use super::words::pattern::Pattern;
use crate::text::source::Source;
use crate::text::syntax::Document;
use rewritten::Rewritten;

#[rustfmt::skip]
const CODE_EXTENSIONS: [&str; 26] = [
    "c", "cc", "cjs", "cpp", "cs", "dart", "ex", "exs", "go", "h", "hpp", "java", "js", "jsx", "kt",
    "lua", "mjs", "php", "proto", "py", "rb", "rs", "scala", "swift", "ts", "tsx",
];

/// How a ZIP archive, such as a spreadsheet, and a PDF file start.
const BINARY_SIGNATURES: [&str; 2] = ["PK\u{3}", "%PDF"];

static LOOKS_LIKE_HTML: Pattern = Pattern::new(r"(?i)\A\s*<(?:!doctype|html|table|div|body)\b");
static LOOKS_LIKE_RST: Pattern = Pattern::new(r"(?m)^(?:\.\. [\w:-]+::|\+=+\+|=+ +=+[ =]*$)");
static LOOKS_LIKE_MARKDOWN: Pattern = Pattern::new(r"(?m)^(?:```|#{1,4} )");

pub fn read_blocks(source: &Source) -> Result<Vec<Block>, ImportError> {
    if BINARY_SIGNATURES
        .iter()
        .any(|start| source.text.starts_with(start))
    {
        return Err(ImportError::refusal(source, 0, Refusal::NotText));
    }
    let extension = match source.path.extension() {
        Some(extension) => extension.to_string_lossy().to_lowercase(),
        None => String::new(),
    };
    match extension.as_str() {
        "yaml" | "yml" | "json" => return data_blocks(source, source.text.to_string()),
        "toml" => return toml_blocks(source),
        code if CODE_EXTENSIONS.contains(&code) => {
            return Err(ImportError::refusal(source, 0, Refusal::SourceCode));
        }
        _ => {}
    }
    let cleaned = Rewritten::cleaned(&source.text);
    let text = &cleaned.text;
    let blocks = match extension.as_str() {
        "csv" | "tsv" | "tab" => sheet::blocks(text),
        "md" | "mdx" | "markdown" | "mdoc" => markup::markdown_blocks(text),
        "html" | "htm" | "xhtml" => markup::html_blocks(text),
        "rst" | "rest" => rst::blocks(text),
        "adoc" | "asciidoc" => asciidoc::blocks(text),
        _ => blocks_of_unknown_format(source, text),
    };
    Ok(cleaned.restore_offsets(blocks))
}

/// `text` is the source's, or stands for it.
fn data_blocks(source: &Source, text: String) -> Result<Vec<Block>, ImportError> {
    let document = Document::parse(Source::new(source.path.clone(), source.name.clone(), text))?;
    let root = document.root();
    if root.get("openapi").is_some() || root.get("swagger").is_some() {
        return Err(ImportError::refusal(source, 0, Refusal::Spec));
    }
    Ok(data::blocks(root))
}

fn toml_blocks(source: &Source) -> Result<Vec<Block>, ImportError> {
    match toml::as_json(&source.text) {
        Ok(json) => Ok(json.restore_offsets(data_blocks(source, json.text.clone())?)),
        Err(error) => {
            let offset = error.span().map_or(0, |span| span.start);
            let cause = error.message().to_owned();
            Err(ImportError::refusal(
                source,
                offset,
                Refusal::Toml { cause },
            ))
        }
    }
}

/// A reader that fails only shows that the text is not in its format.
fn blocks_of_unknown_format(source: &Source, text: &str) -> Vec<Block> {
    if LOOKS_LIKE_HTML.is_match(text) {
        return markup::html_blocks(text);
    }
    if let Ok(blocks) = data_blocks(source, text.to_owned())
        && is_one_regular_table(&blocks)
    {
        return blocks;
    }
    if LOOKS_LIKE_RST.is_match(text) {
        return rst::blocks(text);
    }
    if LOOKS_LIKE_MARKDOWN.is_match(text) {
        return markup::markdown_blocks(text);
    }
    // A Markdown table or a sample body would split into cells too.
    if !text.contains("---") && !text.contains('{') {
        let blocks = sheet::blocks(text);
        if is_one_regular_table(&blocks) {
            return blocks;
        }
    }
    copied_text::blocks(text)
}

/// Whether there is just a table, with a header of several cells and four rows in five as wide.
fn is_one_regular_table(blocks: &[Block]) -> bool {
    let [Block::Table(table)] = blocks else {
        return false;
    };
    let Some(header) = table.header.as_ref().filter(|row| is_header_row(row)) else {
        return false;
    };
    let width = header.cells.len();
    let regular_rows = table
        .rows
        .iter()
        .filter(|row| row.cells.len() == width)
        .count();
    width > 1 && regular_rows > 0 && regular_rows * 5 >= table.rows.len() * 4
}
