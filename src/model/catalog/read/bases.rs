//! Reads `extends`, and loads the files that it leads to.

use std::path::PathBuf;

use crate::model::catalog::contents::Catalog;
use crate::model::config::ConfigReader;
use crate::model::resolve::{LoadError, Loader, UrlMapping, path_of_address};
use crate::text::syntax::{Document, Node};
use crate::text::words::quote;

/// Counting the bases of bases.
const MOST_BASES: usize = 64;

struct BaseSearch<'s> {
    reader: &'s mut ConfigReader,
    loader: &'s dyn Loader,
    url_mappings: &'s [UrlMapping],
    /// The true paths of the files whose bases are being loaded, from the catalog down.
    open: Vec<PathBuf>,
    found: Vec<Document>,
}

/// Each base once, and after the bases that it has itself.
pub fn load_bases(
    reader: &mut ConfigReader,
    catalog: &Document,
    loader: &dyn Loader,
    url_mappings: &[UrlMapping],
) -> Vec<Document> {
    let mut search = BaseSearch {
        reader,
        loader,
        url_mappings,
        open: Vec::new(),
        found: Vec::new(),
    };
    search.add_bases_of(catalog);
    search.found
}

impl BaseSearch<'_> {
    fn add_bases_of(&mut self, document: &Document) {
        let Some(extends) = document.root().get_non_null("extends") else {
            return;
        };
        if extends.one_or_many().next().is_none() {
            let help = "Name a catalog, or remove the key.";
            self.reader.reject(extends, "`extends` is empty", help);
        }
        self.open.push(document.source.path.clone());
        for (_, item) in self.reader.texts_of(document.root(), "extends") {
            // After a mistake, the limit on bases would no longer bound the work.
            if !self.reader.has_mistakes()
                && let Some(path) = self.locate(item)
                && !self.found.iter().any(|base| base.source.path == path)
                && let Some(base) = self.load(item, path)
            {
                self.add_bases_of(&base);
                self.found.push(base);
            }
        }
        self.open.pop();
    }

    fn locate(&mut self, item: Node<'_>) -> Option<PathBuf> {
        let Some(path) = path_of_address(item.document, item.text(), self.url_mappings) else {
            let cause = format!("the base {} is a URL", quote(item.text()));
            let help = "errlint never uses the network. Keep a copy of the file, and map the URL \
                        to its folder under `refs` in .errlint.yaml.";
            self.reader.reject(item, cause, help);
            return None;
        };
        match self.loader.locate(&path) {
            Ok(path) => Some(path),
            Err(error) => {
                self.reject_unreadable(item, &error);
                None
            }
        }
    }

    fn load(&mut self, item: Node<'_>, path: PathBuf) -> Option<Document> {
        let name = quote(item.text());
        if self.open.contains(&path) {
            let cause = format!("{name} makes a cycle: it leads back to this file");
            let help = "Move what the catalogs share into a base that extends none of them.";
            self.reader.reject(item, cause, help);
            return None;
        }
        if self.open.len() + self.found.len() > MOST_BASES {
            let cause = format!("{name} is past the limit of {MOST_BASES} bases");
            self.reader.reject(item, cause, "Join some of the bases.");
            return None;
        }
        match self.loader.load(&path).map(Document::parse) {
            Ok(Ok(document)) if Catalog::is_claimed_by(&document) => return Some(document),
            Ok(Ok(_)) => {
                let cause = format!("the base {name} is not a catalog");
                let help = "Check the path. A catalog has the line `errlint: 1`.";
                self.reader.reject(item, cause, help);
            }
            Ok(Err(syntax_error)) => self.reader.reject_other_file(syntax_error.into()),
            Err(error) => self.reject_unreadable(item, &error),
        }
        None
    }

    fn reject_unreadable(&mut self, item: Node<'_>, error: &LoadError) {
        let cause = format!("cannot read the base {}: {error}", quote(item.text()));
        let help = if *error == LoadError::Forbidden {
            "To allow its folder, pass `--root`, or list it under `roots` in .errlint.yaml."
        } else {
            "Check the path, which is from this file's folder."
        };
        self.reader.reject(item, cause, help);
    }
}
