//! Whether two version numbers allow a breaking change between them, by semantic versioning.

use std::fmt;

use crate::text::words::quote;

/// A first number from here on is a year, or a date with its dashes left out.
const EARLIEST_YEAR: u64 = 1900;
/// As in `1.2.3.4`.
const MAX_NUMBERS: usize = 4;

/// Its text explains to the user why a breaking change is allowed or not.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum VersionChange {
    /// The major version went up, or the minor one below 1.0.
    Major {
        old: String,
        new: String,
    },
    /// Any other change, a step back included.
    NotMajor {
        old: String,
        new: String,
    },
    Unchanged(String),
    /// This version, one of the two, is a date or a name.
    NotSemantic(String),
    /// One side has no version, or neither has.
    Unversioned,
}

impl VersionChange {
    pub fn between(old: Option<&str>, new: Option<&str>) -> Self {
        let (Some(old), Some(new)) = (old, new) else {
            return Self::Unversioned;
        };
        let Some(new_series) = ReleaseSeries::of(new) else {
            return Self::NotSemantic(new.to_owned());
        };
        let Some(old_series) = ReleaseSeries::of(old) else {
            return Self::NotSemantic(old.to_owned());
        };
        if old == new {
            return Self::Unchanged(new.to_owned());
        }
        let old = old.to_owned();
        let new = new.to_owned();
        if new_series > old_series {
            Self::Major { old, new }
        } else {
            Self::NotMajor { old, new }
        }
    }

    pub fn allows_breaks(&self) -> bool {
        matches!(self, Self::Major { .. })
    }
}

impl fmt::Display for VersionChange {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Major { old, new } => write!(f, "{old} to {new} allows it"),
            Self::NotMajor { old, new } => write!(f, "{old} to {new} is not a major release"),
            Self::Unchanged(version) => write!(f, "the version is still {version}"),
            Self::NotSemantic(version) => write!(
                f,
                "{} is not a semantic version, so it allows no breaking change",
                quote(version)
            ),
            Self::Unversioned => {
                f.write_str("without a `version` on both sides, no breaking change is allowed")
            }
        }
    }
}

/// The releases among which nothing may break, such as 0.3.x or 2.x. Later series are greater.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum ReleaseSeries {
    Unstable { minor: u64 },
    Stable { major: u64 },
}

impl ReleaseSeries {
    /// A pre-release counts as the release that it leads to.
    fn of(version: &str) -> Option<Self> {
        let numbers = leading_numbers(version)?;
        let major = *numbers.first()?;
        if major >= EARLIEST_YEAR || numbers.len() > MAX_NUMBERS {
            return None;
        }
        if major > 0 {
            return Some(Self::Stable { major });
        }
        let minor = numbers.get(1).copied().unwrap_or(0);
        Some(Self::Unstable { minor })
    }
}

/// `[2, 1, 0]` for `v2.1.0-beta.3`.
fn leading_numbers(version: &str) -> Option<Vec<u64>> {
    let version = version.trim().trim_start_matches(['v', 'V']);
    let end = version
        .find(|character: char| !character.is_ascii_digit() && character != '.')
        .unwrap_or(version.len());
    let numbers = version[..end].trim_end_matches('.').split('.');
    numbers.map(|number| number.parse().ok()).collect()
}

#[cfg(test)]
mod tests {
    use super::VersionChange;

    fn between(old: &str, new: &str) -> VersionChange {
        VersionChange::between(Some(old), Some(new))
    }

    #[track_caller]
    fn assert_allows_breaks(old: &str, new: &str) {
        let change = between(old, new);
        assert!(change.allows_breaks(), "{change:?}");
    }

    #[track_caller]
    fn assert_not_major(old: &str, new: &str) {
        let change = between(old, new);
        assert!(
            matches!(change, VersionChange::NotMajor { .. }),
            "{change:?}"
        );
    }

    #[test]
    fn only_a_higher_major_version_allows_breaks() {
        assert_allows_breaks("1.9.3", "2.0.0");
        assert_allows_breaks("9.0", "10.0");
        assert_allows_breaks("v1", " V2. ");
        assert_not_major("1.2.0", "1.3.0");
        assert_not_major("2.0.0", "1.0.0");
        assert_not_major("1.0", "1.0.0");
    }

    #[test]
    fn below_one_the_minor_version_counts_as_major() {
        assert_allows_breaks("0.3.9", "0.4.0");
        assert_allows_breaks("0", "0.1");
        assert_allows_breaks("0.99.0", "1.0.0");
        assert_not_major("0.3.1", "0.3.2");
    }

    #[test]
    fn a_pre_release_counts_as_its_release() {
        assert_allows_breaks("1.4.0", "2.0.0-beta.1");
        assert_not_major("2.0.0-beta.1", "2.0.0");
    }

    #[test]
    fn dates_and_names_are_not_semantic_versions() {
        for version in [
            "2024-06-01",
            "20240601",
            "1900.1",
            "latest",
            "",
            "1..2",
            "2.0.0.0.0",
        ] {
            let expected = VersionChange::NotSemantic(version.to_owned());
            assert_eq!(between("1.0.0", version), expected);
            assert_eq!(between(version, "3.0.0"), expected);
        }
        assert_allows_breaks("1.0.0.0", "1899.0.0.0");
    }

    #[test]
    fn of_two_dates_the_new_one_is_named() {
        let expected = VersionChange::NotSemantic("2025-01-01".to_owned());
        assert_eq!(between("2024-01-01", "2025-01-01"), expected);
    }

    #[test]
    fn a_version_may_be_unchanged_or_missing() {
        assert_eq!(
            between("1.2", "1.2"),
            VersionChange::Unchanged("1.2".to_owned())
        );
        assert_eq!(
            VersionChange::between(None, Some("2.0")),
            VersionChange::Unversioned
        );
        assert_eq!(
            VersionChange::between(Some("1.0"), None),
            VersionChange::Unversioned
        );
    }
}
