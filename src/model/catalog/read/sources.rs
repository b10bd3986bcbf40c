//! Reads the entries under `sources`.

use rustc_hash::FxHashMap;

use crate::model::catalog::file_glob::FileGlob;
use crate::model::catalog::grammar;
use crate::model::catalog::place::Placed;
use crate::model::catalog::slug_case::SlugCase;
use crate::model::catalog::source::SourceEntry;
use crate::model::config::ConfigReader;
use crate::model::listing::SlugPattern;
use crate::text::syntax::Node;
use crate::text::words::quote;

pub fn read_sources(reader: &mut ConfigReader, list: Option<Node<'_>>) -> Vec<SourceEntry> {
    let mut entries = Vec::new();
    let mut times_named: FxHashMap<String, usize> = FxHashMap::default();
    for item in reader.list(list) {
        let mut entry = read_entry(reader, item);
        // Two entries may read one file, each with its own pattern.
        let times = times_named.entry(entry.name.clone()).or_default();
        *times += 1;
        if *times > 1 {
            entry.name += &format!(" ({times})");
        }
        entries.push(entry);
    }
    entries
}

fn read_entry(reader: &mut ConfigReader, entry: Node<'_>) -> SourceEntry {
    if let Some(path) = entry.scalar() {
        let help = format!("Write {}.", quote(format!("files: {path}")));
        reader.reject(entry, "an entry of `sources` must be a map", help);
    } else {
        reader.section(entry, &grammar::SOURCE);
    }
    let files = read_files(reader, entry);
    let names: Vec<&str> = files
        .iter()
        .map(|glob| glob.value.written.as_str())
        .collect();
    SourceEntry {
        name: names.join(", "),
        files,
        pattern: read_pattern(reader, entry),
        case: read_case(reader, entry),
        is_partial: reader.flag_of(entry, "partial").unwrap_or(false),
        place: entry.get("files").unwrap_or(entry).into(),
    }
}

fn read_files(reader: &mut ConfigReader, entry: Node<'_>) -> Vec<Placed<FileGlob>> {
    if let Some(files) = entry.get("files")
        && files.is_list()
        && files.items().next().is_none()
    {
        reader.reject(files, "`files` is empty", "Name a file or a glob.");
    }
    let mut globs = Vec::new();
    for (text, node) in reader.texts_of(entry, "files") {
        match FileGlob::parse(text) {
            Ok(glob) => globs.push(Placed::new(glob, node)),
            Err(error) => reader.reject(
                node,
                format!("{} is not a usable glob: {}", quote(text), error.kind()),
                "Correct it. For a `[` or a `{` in a file's name, write `[[]` or `[{]`.",
            ),
        }
    }
    globs
}

fn read_pattern(reader: &mut ConfigReader, entry: Node<'_>) -> Option<Placed<SlugPattern>> {
    let node = entry.get_non_null("pattern")?;
    match SlugPattern::new(reader.text(node)?) {
        Ok(pattern) => Some(Placed::new(pattern, node)),
        Err(error) => {
            reader.reject(node, error.to_string(), error.help());
            None
        }
    }
}

fn read_case(reader: &mut ConfigReader, entry: Node<'_>) -> Option<SlugCase> {
    let node = entry.get_non_null("case")?;
    let index = reader.word(node, "case", SlugCase::NAMES)?;
    if entry.get_non_null("pattern").is_none() {
        let help =
            "Add a `pattern`, or remove `case`. A page's slugs are read as they are written.";
        reader.reject(
            node,
            "`case` has no `pattern` whose slugs it could convert",
            help,
        );
    }
    Some(SlugCase::NAMED[index].clone())
}
