//! Whether two versions allow a breaking change between them, by semantic versioning.

use std::fmt;

use crate::text::words::quote;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum VersionChange {
    /// The major version went up, or the minor one under 1.0.
    Major(String, String),
    Minor(String, String),
    Unchanged(String),
    Unordered(String),
    Unversioned,
}

impl VersionChange {
    pub fn allows_breaks(&self) -> bool {
        matches!(self, Self::Major(..))
    }

    pub fn between(old: Option<&str>, new: Option<&str>) -> Self {
        let Some((old, new)) = old.zip(new) else {
            return Self::Unversioned;
        };
        match (series(old), series(new)) {
            (_, None) => Self::Unordered(new.to_owned()),
            (None, _) => Self::Unordered(old.to_owned()),
            (Some(before), Some(now)) if now > before => {
                Self::Major(old.to_owned(), new.to_owned())
            }
            _ if old == new => Self::Unchanged(new.to_owned()),
            _ => Self::Minor(old.to_owned(), new.to_owned()),
        }
    }
}

/// The part of a version within which nothing may break. A pre-release counts as the release that it leads to.
fn series(version: &str) -> Option<(u64, u64)> {
    let bare = version.trim().trim_start_matches(['v', 'V']);
    let end = bare
        .find(|c: char| !c.is_ascii_digit() && c != '.')
        .unwrap_or(bare.len());
    let numbers: Vec<u64> = bare[..end]
        .trim_end_matches('.')
        .split('.')
        .map(|number| number.parse().ok())
        .collect::<Option<_>>()?;
    let (major, minor) = (*numbers.first()?, numbers.get(1).copied().unwrap_or(0));
    // A year, or a date with its dashes left out.
    let is_date = major >= 1900;
    (!is_date && numbers.len() <= 4).then_some((major, if major == 0 { minor } else { 0 }))
}

impl fmt::Display for VersionChange {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Major(old, new) => write!(f, "{old} to {new} allows it"),
            Self::Minor(old, new) => write!(f, "{old} to {new} is not a major release"),
            Self::Unchanged(version) => write!(f, "the version is still {version}"),
            Self::Unordered(version) => {
                write!(
                    f,
                    "{} is not a semantic version, so it allows no breaking change",
                    quote(version)
                )
            }
            Self::Unversioned => {
                f.write_str("without a `version` on both sides, no breaking change is allowed")
            }
        }
    }
}
