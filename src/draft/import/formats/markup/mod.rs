//! Reads Markdown, MDX and HTML. Each may stand within the others, so all feed one builder.

mod builder;
mod html;
mod markdown;
mod mdx;
mod table_builder;
#[cfg(test)]
mod tests;

use crate::draft::import::block::Block;

pub fn markdown_blocks(text: &str) -> Vec<Block> {
    let plain = mdx::as_plain_markdown(text);
    plain.restore_offsets(markdown::blocks(&plain.text))
}

pub fn html_blocks(text: &str) -> Vec<Block> {
    let mut builder = builder::BlockBuilder::default();
    html::HtmlReader::default().read(text, 0, &mut builder);
    builder.finish()
}
